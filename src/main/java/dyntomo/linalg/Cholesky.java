package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The factor L of a positive definite matrix A = L L', built from blocks so that products do nearly all the work. */
public final class Cholesky {
    private static final int BLOCK = 64;
    /** At most so many right-hand sides go to a thread at a time. */
    private static final int STRIP = 256;

    private final int size;
    /** L below the diagonal blocks; the rest of this matrix is not kept up. */
    private final Block lower;
    /** The inverse of each diagonal block of L. */
    private final List<DMatrixRMaj> blockInverses = new ArrayList<>();

    private final DMatrixRMaj storage;

    /**
     * Factors a symmetric matrix, and takes its storage.
     *
     * @throws NotPositiveDefiniteException if rounding has left it without a factor
     */
    public Cholesky(DMatrixRMaj matrix) {
        storage = matrix;
        size = matrix.numRows;
        lower = Block.of(matrix);
        if (size > 0) {
            factor(0, size);
        }
    }

    /** The inverse of a symmetric positive definite matrix, which is left as it is. */
    public static DMatrixRMaj inverseOf(DMatrixRMaj matrix) {
        return new Cholesky(Dense.copy(matrix)).inverse();
    }

    /** log det A. */
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += 2 * Math.log(lower.get(i, i));
        }
        return sum;
    }

    /** L, with zeros above the diagonal. */
    public DMatrixRMaj factor() {
        DMatrixRMaj factor = storage.copy();
        for (int row = 0; row < size; row++) {
            Arrays.fill(factor.data, row * size + row + 1, (row + 1) * size, 0);
        }
        return factor;
    }

    /** Replaces B with L^-1 B. */
    public void whiten(Block sides) {
        inStrips(sides, STRIP, (strip, first) -> forward(0, size, strip));
    }

    /** Replaces B with A^-1 B. */
    public void solve(Block sides) {
        inStrips(sides, STRIP, (strip, first) -> {
            forward(0, size, strip);
            backward(0, size, strip);
        });
    }

    /** A^-1, for where its entries are needed. */
    public DMatrixRMaj inverse() {
        Block root = Block.of(CommonOps_DDRM.identity(size));
        inStrips(root, STRIP / 2, (strip, first) -> {
            int top = first - first % BLOCK;
            forward(top, size, strip.rows(top, size));
        });
        // A^-1 = L^-T L^-1, and L^-1 is zero above its diagonal.
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        for (int from = 0; from < size; from += STRIP) {
            int to = Math.min(size, from + STRIP);
            Block rows = root.rows(from, size);
            Dense.setProduct(
                    rows.columns(from, to).transposed(),
                    rows.columns(0, to),
                    Block.of(inverse).rows(from, to).columns(0, to));
        }
        Dense.mirrorLowerTriangle(inverse);
        return inverse;
    }

    /** Factors the square on the diagonal from one index to another, once all before it have been subtracted. */
    private void factor(int from, int to) {
        if (to - from <= BLOCK) {
            blockInverses.add(factorAndInvert(lower.rows(from, to).columns(from, to)));
            return;
        }
        int middle = middle(from, to);
        factor(from, middle);
        Block below = lower.rows(middle, to).columns(from, middle);
        inStrips(below.transposed(), STRIP, (strip, first) -> forward(from, middle, strip));
        Block rest = lower.rows(middle, to).columns(middle, to);
        Dense.multiply(new Product(-1, below, below.transposed(), rest, true, true, Precision.DOUBLE));
        factor(middle, to);
    }

    /** Solves with the square of L from one index to another. The sides have only those rows. */
    private void forward(int from, int to, Block sides) {
        if (to - from <= BLOCK) {
            Dense.setProduct(Block.of(blockInverses.get(from / BLOCK)), sides, sides);
            return;
        }
        int middle = middle(from, to);
        Block upper = sides.rows(0, middle - from);
        Block rest = sides.rows(middle - from, to - from);
        forward(from, middle, upper);
        Dense.addProduct(-1, lower.rows(middle, to).columns(from, middle), upper, rest);
        forward(middle, to, rest);
    }

    /** The same with L'. */
    private void backward(int from, int to, Block sides) {
        if (to - from <= BLOCK) {
            Dense.setProduct(Block.transposeOf(blockInverses.get(from / BLOCK)), sides, sides);
            return;
        }
        int middle = middle(from, to);
        Block upper = sides.rows(0, middle - from);
        Block rest = sides.rows(middle - from, to - from);
        backward(middle, to, rest);
        Dense.addProduct(-1, lower.rows(middle, to).columns(from, middle).transposed(), rest, upper);
        backward(from, middle, upper);
    }

    private static int middle(int from, int to) {
        return from + Numbers.partsOf(to - from, BLOCK) / 2 * BLOCK;
    }

    /** Strips of columns are independent, so each is solved on one thread. The task also gets its first column. */
    private static void inStrips(Block sides, int width, ObjIntConsumer<Block> task) {
        int columns = sides.columns();
        int strips = columns < width ? 1 : 2 * Numbers.partsOf(columns, 2 * width);
        Threads.forEach(sides.rows() == 0 ? 0 : strips, index -> {
            int first = (int) ((long) columns * index / strips);
            task.accept(sides.columns(first, (int) (columns * (index + 1L) / strips)), first);
        });
    }

    /** Factors a diagonal block in place, and returns the inverse of its factor. */
    private static DMatrixRMaj factorAndInvert(Block block) {
        int size = block.rows();
        double[] data = block.data();
        double[][] inverse = new double[size][size];
        for (int row = 0; row < size; row++) {
            int start = block.index(row, 0);
            for (int column = 0; column <= row; column++) {
                int other = block.index(column, 0);
                double rest = data[start + column] - Vectors.dot(data, start, data, other, column);
                if (column == row && !(rest > 0 && Double.isFinite(rest))) {
                    throw new NotPositiveDefiniteException();
                }
                data[start + column] = column == row ? Math.sqrt(rest) : rest / data[other + column];
            }
            double reciprocal = 1 / data[start + row];
            for (int column = 0; column < row; column++) {
                Vectors.addScaled(-data[start + column] * reciprocal, inverse[column], inverse[row], column + 1);
            }
            inverse[row][row] = reciprocal;
        }
        return new DMatrixRMaj(inverse);
    }
}
