package dyntomo.linalg;

/** A symmetric, positive definite matrix that is 0 beyond a few diagonals. It is built up as a sum of squares. */
public final class Banded {
    /** For each row, its entries from the diagonal on. */
    private final double[][] rows;

    private final double[] right;

    /** An empty problem in which a square spans at most so many neighbouring unknowns. */
    public Banded(int unknowns, int span) {
        rows = new double[unknowns][span];
        right = new double[unknowns];
    }

    /** Adds weight (a' x - target)^2, where a holds the factors from one unknown on. */
    public void addSquare(double weight, int first, double[] factors, double target) {
        for (int i = 0; i < factors.length; i++) {
            right[first + i] += weight * factors[i] * target;
            for (int j = i; j < factors.length; j++) {
                rows[first + i][j - i] += weight * factors[i] * factors[j];
            }
        }
    }

    /** The x that makes the sum least, by elimination. This uses the problem up. */
    public double[] solve() {
        int count = right.length;
        for (int pivot = 0; pivot < count; pivot++) {
            double[] row = rows[pivot];
            for (int i = 1; i < row.length && pivot + i < count; i++) {
                double factor = row[i] / row[0];
                right[pivot + i] -= factor * right[pivot];
                for (int j = i; j < row.length; j++) {
                    rows[pivot + i][j - i] -= factor * row[j];
                }
            }
        }
        for (int pivot = count - 1; pivot >= 0; pivot--) {
            for (int i = 1; i < rows[pivot].length && pivot + i < count; i++) {
                right[pivot] -= rows[pivot][i] * right[pivot + i];
            }
            right[pivot] /= rows[pivot][0];
        }
        return right;
    }
}
