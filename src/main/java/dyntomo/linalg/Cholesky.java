package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The factor L of a positive definite matrix A = L L', built from blocks so that products do nearly all the work. */
public final class Cholesky {
    private static final int BLOCK = 64;
    /** So many right-hand sides go to a thread at a time. */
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
        for (int from = 0; from < size; from += BLOCK) {
            int to = Math.min(size, from + BLOCK);
            Block done = lower.rows(from, size).columns(0, from);
            Block panel = lower.rows(from, size).columns(from, to);
            Dense.addProduct(-1, done, done.rows(0, to - from).transposed(), panel);
            DMatrixRMaj inverse = factorAndInvert(panel.rows(0, to - from));
            blockInverses.add(inverse);
            Block below = panel.rows(to - from, panel.rows());
            Dense.setProduct(below, Block.transposeOf(inverse), below);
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
        forward(sides, false);
    }

    /** Replaces B with A^-1 B. */
    public void solve(Block sides) {
        forward(sides, false);
        for (int block = blockInverses.size() - 1; block >= 0; block--) {
            int from = block * BLOCK;
            int to = Math.min(size, from + BLOCK);
            Block rows = sides.rows(from, to);
            Dense.addProduct(-1, lower.rows(to, size).columns(from, to).transposed(), sides.rows(to, size), rows);
            Dense.setProduct(Block.transposeOf(blockInverses.get(block)), rows, rows);
        }
    }

    /** A^-1, for where its entries are needed. */
    public DMatrixRMaj inverse() {
        Block root = Block.of(CommonOps_DDRM.identity(size));
        forward(root, true);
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

    private void forward(Block sides, boolean triangular) {
        // Strips of columns are independent, so each goes through all the blocks on one thread.
        int strips = Numbers.partsOf(sides.columns(), STRIP);
        Threads.forEach(strips, index -> {
            int first = index * STRIP;
            Block strip = sides.columns(first, Math.min(sides.columns(), first + STRIP));
            int top = triangular ? first : 0;
            for (int from = top; from < size; from += BLOCK) {
                int to = Math.min(size, from + BLOCK);
                Block rows = strip.rows(from, to);
                Dense.addProduct(-1, lower.rows(from, to).columns(top, from), strip.rows(top, from), rows);
                Dense.setProduct(Block.of(blockInverses.get(from / BLOCK)), rows, rows);
            }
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
