package dyntomo.linalg;

import dyntomo.base.Threads;
import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The eigenvalues of a symmetric matrix, largest first.
 *
 * @param vectors a unit eigenvector in each row
 */
public record SymmetricEigen(double[] values, DMatrixRMaj vectors) {
    public static SymmetricEigen of(DMatrixRMaj matrix) {
        int size = matrix.numRows;
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
        DMatrixRMaj copy = matrix.copy();
        if (!Threads.whileBeating(() -> solver.decompose(copy))) {
            throw new ArithmeticException("The eigenvalues did not converge.");
        }
        int[] order = Vectors.descending(size, i -> solver.getEigenvalue(i).real);
        return new SymmetricEigen(
                Arrays.stream(order)
                        .mapToDouble(i -> solver.getEigenvalue(i).real)
                        .toArray(),
                Dense.ofRows(size, size, row -> Objects.requireNonNull(solver.getEigenVector(order[row])).data));
    }
}
