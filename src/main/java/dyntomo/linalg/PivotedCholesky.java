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
            subtractEarlier(rows, pivot, row);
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

    /** Orthonormal rows that span what {@link #factor} does. */
    public static DMatrixRMaj span(DMatrixRMaj matrix, double tolerance) {
        DMatrixRMaj rows = factor(matrix, tolerance);
        // Apart from their lengths, pivoted rows are far from dependent, so their own Gram matrix can whiten them.
        new Cholesky(Dense.gram(Block.transposeOf(rows))).whiten(Block.of(rows));
        return rows;
    }

    private static void subtractEarlier(List<double[]> rows, int pivot, double[] row) {
        int done = 0;
        for (; done + 4 <= rows.size(); done += 4) {
            double[] first = rows.get(done);
            double[] second = rows.get(done + 1);
            double[] third = rows.get(done + 2);
            double[] fourth = rows.get(done + 3);
            subtractFour(first, second, third, fourth, pivot, row);
        }
        for (; done < rows.size(); done++) {
            Vectors.addScaled(-rows.get(done)[pivot], rows.get(done), row, row.length);
        }
    }

    private static void subtractFour(
            double[] first, double[] second, double[] third, double[] fourth, int pivot, double[] row) {
        double share1 = first[pivot];
        double share2 = second[pivot];
        double share3 = third[pivot];
        double share4 = fourth[pivot];
        for (int i = 0; i < row.length; i++) {
            row[i] -= share1 * first[i] + share2 * second[i] + share3 * third[i] + share4 * fourth[i];
        }
    }
}
