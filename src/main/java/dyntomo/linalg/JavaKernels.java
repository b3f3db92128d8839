package dyntomo.linalg;

import java.util.Arrays;

/**
 * The product in plain Java, shaped for the JIT's vectoriser: every row that the inner loop touches is an array of its
 * own, and all are read at the same index.
 */
final class JavaKernels implements Kernels {
    static final Kernels INSTANCE = new JavaKernels();

    private static final int DEPTH = 64;

    private final PerThread<double[][]> resultRows = new PerThread<>(() -> new double[TILE][TILE]);
    private final PerThread<double[][]> rightRows = new PerThread<>(() -> new double[DEPTH][TILE]);

    private JavaKernels() {}

    @Override
    public void multiply(Product product) {
double factor = product.factor(); Block left = product.left(); Block right = product.right(); Block result = product.result(); boolean add = product.add();
        if (result.rows() > 2 * result.columns()) {
            // The inner loop runs along the result's rows, so a tall tile is computed as its transpose.
            multiplyWide(factor, right.transposed(), left.transposed(), result.transposed(), add);
        } else {
            multiplyWide(factor, left, right, result, add);
        }
    }

    private void multiplyWide(double factor, Block left, Block right, Block result, boolean add) {
        double[][] sums = resultRows.get();
        double[][] packed = rightRows.get();
        double[] upper = new double[DEPTH];
        double[] lower = new double[DEPTH];
        int width = result.columns();
        for (int row = 0; row < result.rows(); row++) {
            Arrays.fill(sums[row], 0, width, 0);
        }
        for (int from = 0; from < left.columns(); from += DEPTH) {
            int depth = Math.min(DEPTH, left.columns() - from);
            Block slab = left.columns(from, from + depth);
            for (int inner = 0; inner < depth; inner++) {
                right.copyRow(from + inner, packed[inner], 0);
            }
            for (int row = 0; row < result.rows(); row += 2) {
                slab.copyRow(row, upper, 0);
                boolean paired = row + 1 < result.rows();
                int inner = 0;
                if (paired) {
                    slab.copyRow(row + 1, lower, 0);
                    for (; inner + 4 <= depth; inner += 4) {
                        addFourRowsTwice(upper, lower, packed, inner, sums[row], sums[row + 1], width);
                    }
                }
                for (; inner < depth; inner++) {
                    Vectors.addScaled(upper[inner], packed[inner], sums[row], width);
                    if (paired) {
                        Vectors.addScaled(lower[inner], packed[inner], sums[row + 1], width);
                    }
                }
            }
        }
        store(factor, sums, result, add);
    }

    private static void addFourRowsTwice(
            double[] upper,
            double[] lower,
            double[][] packed,
            int at,
            double[] upperSum,
            double[] lowerSum,
            int width) {
        double[] row0 = packed[at];
        double[] row1 = packed[at + 1];
        double[] row2 = packed[at + 2];
        double[] row3 = packed[at + 3];
        double upper0 = upper[at];
        double upper1 = upper[at + 1];
        double upper2 = upper[at + 2];
        double upper3 = upper[at + 3];
        double lower0 = lower[at];
        double lower1 = lower[at + 1];
        double lower2 = lower[at + 2];
        double lower3 = lower[at + 3];
        for (int i = 0; i < width; i++) {
            double value0 = row0[i];
            double value1 = row1[i];
            double value2 = row2[i];
            double value3 = row3[i];
            upperSum[i] += upper0 * value0 + upper1 * value1 + upper2 * value2 + upper3 * value3;
            lowerSum[i] += lower0 * value0 + lower1 * value1 + lower2 * value2 + lower3 * value3;
        }
    }

    private static void store(double factor, double[][] sums, Block result, boolean add) {
        double[] data = result.data();
        int step = result.isTransposed() ? result.stride() : 1;
        for (int row = 0; row < result.rows(); row++) {
            double[] sum = sums[row];
            int first = result.index(row, 0);
            for (int column = 0; column < result.columns(); column++) {
                int at = first + column * step;
                data[at] = factor * sum[column] + (add ? data[at] : 0);
            }
        }
    }
}
