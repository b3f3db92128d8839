package dyntomo.kalman;

import dyntomo.linalg.Block;
import dyntomo.linalg.Cholesky;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Precision;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Takes rows of information T into a covariance, and turns the pull of a residual into a change of the modes. */
final class Gain {
    /** So many rows, times the root of the rank, go into the covariance at a time. */
    private static final int ROWS_AT_ONCE = 10;

    private final Block rows;
    private final DMatrixRMaj covariance;
    private final Precision precision;
    private final List<Part> parts = new ArrayList<>();

    /**
     * A run of the rows, which met the covariance C.
     *
     * @param factor L, with L L' = I + T C T'
     * @param whitened L^-1 T C
     */
    private record Part(int from, int to, Cholesky factor, DMatrixRMaj whitened) {}

    /** Changes the predicted covariance into the filtered one. */
    Gain(DMatrixRMaj rows, DMatrixRMaj covariance, Precision precision) {
        this.rows = Block.of(rows);
        this.covariance = covariance;
        this.precision = precision;
        int count = (int) Math.ceil(rows.numRows / (ROWS_AT_ONCE * Math.sqrt(rows.numCols)));
        for (int part = 0; part < count; part++) {
            parts.add(absorb(rows.numRows * part / count, rows.numRows * (part + 1) / count));
        }
    }

    /** log det (I + T C T') of the predicted covariance. */
    double logDeterminant() {
        return parts.stream().mapToDouble(part -> part.factor.logDeterminant()).sum();
    }

    /** C b with the filtered covariance, for each row b, which is (H U)' R^-1 times a residual. */
    DMatrixRMaj changes(DMatrixRMaj pulls) {
        DMatrixRMaj rough = Dense.product(pulls, covariance);
        if (precision == Precision.DOUBLE) {
            return rough;
        }
        // b is large just where C is small, which magnifies the rounding in C. So the bulk of b is written as T' z,
        // whose change is the Kalman gain times z, and C meets only the rest.
        Block readings = Block.of(Dense.product(Block.of(rough), rows.transposed()));
        DMatrixRMaj rest = Dense.copy(pulls);
        Dense.addProduct(-1, readings, rows, Block.of(rest));
        DMatrixRMaj changes = new DMatrixRMaj(pulls.numRows, pulls.numCols);
        for (Part part : parts) {
            Block innovations = readings.columns(part.from, part.to);
            if (part.from > 0) {
                Dense.addProduct(
                        -1, Block.of(changes), rows.rows(part.from, part.to).transposed(), innovations);
            }
            part.factor.whiten(innovations.transposed());
            Dense.addProduct(1, innovations, Block.of(part.whitened), Block.of(changes));
        }
        Dense.addProduct(1, Block.of(rest), Block.of(covariance), Block.of(changes));
        return changes;
    }

    /** C -= C T' (I + T C T')^-1 T C. */
    private Part absorb(int from, int to) {
        Block some = rows.rows(from, to);
        DMatrixRMaj cross = Dense.product(some, Block.of(covariance), precision);
        DMatrixRMaj innovation = CommonOps_DDRM.identity(to - from);
        Dense.addSymmetricProduct(1, Block.of(cross), some.transposed(), innovation, precision);
        Cholesky factor = new Cholesky(innovation);
        factor.whiten(Block.of(cross));
        Dense.addSymmetricProduct(-1, Block.transposeOf(cross), Block.of(cross), covariance, precision);
        return new Part(from, to, factor, cross);
    }
}
