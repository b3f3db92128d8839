package dyntomo.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A thin factor of a positive semi-definite matrix, found by always taking the largest remaining diagonal entry. */
public final class PivotedCholesky {
    private PivotedCholesky() {}

    /**
     * Returns F with as few rows as leave no diagonal entry of A - F' F above the tolerance. Entries that are only
     * rounding error count as zero.
     */
    public static DMatrixRMaj factor(DMatrixRMaj matrix, double tolerance) {
        int size = matrix.numRows;
        double[] remaining = Dense.diagonal(matrix);
        double limit =
                Math.max(tolerance, 1e-13 * Arrays.stream(remaining).max().orElse(0));
        List<double[]> rows = new ArrayList<>();
        while (rows.size() < size) {
            int pivot = Vectors.indexOfLargest(remaining);
            if (!(remaining[pivot] > limit)) {
                break;
            }
            double[] row = Dense.row(matrix, pivot);
            for (double[] earlier : rows) {
                Vectors.addScaled(-earlier[pivot], earlier, row, size);
            }
            double scale = 1 / Math.sqrt(remaining[pivot]);
            for (int i = 0; i < size; i++) {
                row[i] *= scale;
                remaining[i] -= row[i] * row[i];
            }
            remaining[pivot] = 0;
            rows.add(row);
        }
        return rows.isEmpty() ? new DMatrixRMaj(0, size) : new DMatrixRMaj(rows.toArray(double[][]::new));
    }
}
