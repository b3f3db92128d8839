package dyntomo.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import dyntomo.base.Numbers;
import dyntomo.base.PerThread;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/**
 * The product in plain Java, always in double precision. It is shaped for the vectoriser: every row that the inner
 * loop touches is an array of its own, and all are read at the same index.
 */
final class JavaKernels implements Kernels {
    static final Kernels INSTANCE = new JavaKernels(hasFusedMultiplyAdd());

    /** The inner loop adds so many rows to so many sums. With more, Java 17 no longer vectorises it. */
    private static final int GROUP = 3;

    private static final int DEPTH = 32 * GROUP;

    private final boolean fused;
    private final PerThread<double[][]> resultRows = new PerThread<>(() -> new double[TILE + GROUP][TILE]);
    private final PerThread<double[][]> rightRows = new PerThread<>(() -> new double[DEPTH][TILE]);

    /** {@link Math#fma} is for processors that have it, as it is extremely slow on others. */
    JavaKernels(boolean fused) {
        this.fused = fused;
    }

    @Override
    public void multiply(Product product) {
        // The inner loop runs along the result's rows, so a tall tile is computed as its transpose.
        Block result = product.result();
        multiplyWide(result.rows() > 1.5 * result.columns() ? product.transposed() : product);
    }

    private void multiplyWide(Product product) {
        double[][] sums = resultRows.get();
        double[][] packed = rightRows.get();
        double[][] factors = new double[GROUP][DEPTH];
        int height = product.result().rows();
        int width = product.result().columns();
        for (int row = 0; row < height; row++) {
            Arrays.fill(sums[row], 0, width, 0);
        }
        for (int from = 0; from < product.depth(); from += DEPTH) {
            int depth = Math.min(DEPTH, product.depth() - from);
            Block slab = product.left().columns(from, from + depth);
            pack(product.right().rows(from, from + depth), packed);
            for (int row = 0; row < height; row += GROUP) {
                int rows = Math.min(GROUP, height - row);
                pack(slab.rows(row, row + rows), factors);
                int reach = product.symmetric() ? Math.min(width, 16 * Numbers.partsOf(row + rows, 16)) : width;
                int inner = 0;
                // A last group that is short also adds to spare sums, which are never read.
                for (; fused && inner + GROUP <= depth; inner += GROUP) {
                    addGroup(factors, packed, inner, sums, row, reach);
                }
                for (; inner < depth; inner++) {
                    for (int member = 0; member < rows; member++) {
                        Vectors.addScaled(factors[member][inner], packed[inner], sums[row + member], reach);
                    }
                }
            }
        }
        store(product, sums);
    }

    /** Copies each row of a block to an array, and reads the block in the order that it is stored. */
    private static void pack(Block block, double[][] rows) {
        if (!block.isTransposed() || block.rows() <= GROUP) {
            for (int row = 0; row < block.rows(); row++) {
                block.copyRow(row, rows[row], 0);
            }
            return;
        }
        int band = 8;
        for (int from = 0; from < block.columns(); from += band) {
            Block columns = block.columns(from, Math.min(block.columns(), from + band));
            for (int row = 0; row < block.rows(); row++) {
                columns.copyRow(row, rows[row], from);
            }
        }
    }

    private static void addGroup(double[][] factors, double[][] packed, int at, double[][] sums, int row, int width) {
        double[] row0 = packed[at];
        double[] row1 = packed[at + 1];
        double[] row2 = packed[at + 2];
        double[] upperSum = sums[row];
        double[] middleSum = sums[row + 1];
        double[] lowerSum = sums[row + 2];
        double upper0 = factors[0][at];
        double upper1 = factors[0][at + 1];
        double upper2 = factors[0][at + 2];
        double middle0 = factors[1][at];
        double middle1 = factors[1][at + 1];
        double middle2 = factors[1][at + 2];
        double lower0 = factors[2][at];
        double lower1 = factors[2][at + 1];
        double lower2 = factors[2][at + 2];
        for (int i = 0; i < width; i++) {
            double value0 = row0[i];
            double value1 = row1[i];
            double value2 = row2[i];
            upperSum[i] = Math.fma(upper2, value2, Math.fma(upper1, value1, Math.fma(upper0, value0, upperSum[i])));
            middleSum[i] =
                    Math.fma(middle2, value2, Math.fma(middle1, value1, Math.fma(middle0, value0, middleSum[i])));
            lowerSum[i] = Math.fma(lower2, value2, Math.fma(lower1, value1, Math.fma(lower0, value0, lowerSum[i])));
        }
    }

    private static void store(Product product, double[][] sums) {
        Block result = product.result();
        double[] data = result.data();
        double factor = product.factor();
        boolean add = product.add();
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

    private static boolean hasFusedMultiplyAdd() {
        try {
            HotSpotDiagnosticMXBean machine = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return machine != null
                    && Boolean.parseBoolean(machine.getVMOption("UseFMA").getValue());
        } catch (LinkageError | IllegalArgumentException notHotSpot) {
            return false;
        }
    }
}
