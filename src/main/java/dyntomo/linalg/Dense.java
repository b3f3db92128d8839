package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/** Threaded products of dense matrices. The tiles follow from the shapes alone, so the rounding does too. */
public final class Dense {
    /** Below so many multiplications, waking another thread costs more than it saves. */
    private static final double SMALL_PRODUCT = 2e6;

    private Dense() {}

    /** Whether OpenBLAS does the work. The first call loads it. */
    public static boolean usesOpenBlas() {
        return Kernels.current() instanceof OpenBlasKernels;
    }

    public static DMatrixRMaj product(DMatrixRMaj left, DMatrixRMaj right) {
        return product(Block.of(left), Block.of(right));
    }

    public static DMatrixRMaj product(Block left, Block right) {
        DMatrixRMaj result = new DMatrixRMaj(left.rows(), right.columns());
        setProduct(left, right, Block.of(result));
        return result;
    }

    /** result = left * right. */
    public static void setProduct(Block left, Block right, Block result) {
        multiply(1, left, right, result, false, false);
    }

    /** result += factor * left * right. */
    public static void addProduct(double factor, Block left, Block right, Block result) {
        multiply(factor, left, right, result, true, false);
    }

    /** result += factor * left * right, where the result and the product are symmetric. It takes half the work. */
    public static void addSymmetricProduct(double factor, Block left, Block right, DMatrixRMaj result) {
        multiply(factor, left, right, Block.of(result), true, true);
        mirrorLowerTriangle(result);
    }

    /** The inner products of a block's columns, A' A. */
    public static DMatrixRMaj gram(Block block) {
        DMatrixRMaj gram = new DMatrixRMaj(block.columns(), block.columns());
        addSymmetricProduct(1, block.transposed(), block, gram);
        return gram;
    }

    /** Makes a square matrix symmetric by copying its lower triangle over the upper one. */
    public static void mirrorLowerTriangle(DMatrixRMaj matrix) {
        int size = matrix.numRows;
        int band = 32;
        double[] data = matrix.data;
        forEach(Numbers.partsOf(size, band), 8.0 * size * size, index -> {
            int end = Math.min(size, (index + 1) * band);
            for (int from = index * band; from < size; from += band) {
                int to = Math.min(size, from + band);
                for (int row = index * band; row < end; row++) {
                    for (int column = Math.max(from, row + 1); column < to; column++) {
                        data[row * size + column] = data[column * size + row];
                    }
                }
            }
        });
    }

    /** A copy of a square matrix with more on its diagonal. */
    public static DMatrixRMaj plusDiagonal(DMatrixRMaj matrix, double[] diagonal) {
        DMatrixRMaj sum = matrix.copy();
        for (int i = 0; i < diagonal.length; i++) {
            sum.add(i, i, diagonal[i]);
        }
        return sum;
    }

    public static double[] diagonal(DMatrixRMaj matrix) {
        double[] diagonal = new double[matrix.numRows];
        Arrays.setAll(diagonal, i -> matrix.get(i, i));
        return diagonal;
    }

    public static double[] row(DMatrixRMaj matrix, int row) {
        return Arrays.copyOfRange(matrix.data, row * matrix.numCols, (row + 1) * matrix.numCols);
    }

    /** Matrices of one width, each below the one before. */
    public static DMatrixRMaj stacked(List<DMatrixRMaj> parts) {
        int rows = parts.stream().mapToInt(DMatrixRMaj::getNumRows).sum();
        DMatrixRMaj whole = new DMatrixRMaj(rows, parts.get(0).numCols);
        int start = 0;
        for (DMatrixRMaj part : parts) {
            System.arraycopy(part.data, 0, whole.data, start, part.getNumElements());
            start += part.getNumElements();
        }
        return whole;
    }

    /** A matrix whose rows are computed on several threads. */
    public static DMatrixRMaj ofRows(int rows, int columns, IntFunction<double[]> row) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
        Threads.forEach(rows, index -> System.arraycopy(row.apply(index), 0, matrix.data, index * columns, columns));
        return matrix;
    }

    private static void multiply(double factor, Block left, Block right, Block result, boolean add, boolean lower) {
        if (left.columns() != right.rows() || left.rows() != result.rows() || right.columns() != result.columns()) {
            throw new IllegalArgumentException("The shapes of a product do not fit.");
        }
        if (result.isTransposed()) {
            multiply(factor, right.transposed(), left.transposed(), result.transposed(), add, lower);
            return;
        }
        if (left.columns() == 0) {
            for (int row = 0; !add && row < result.rows(); row++) {
                Arrays.fill(result.data(), result.index(row, 0), result.index(row, result.columns()), 0);
            }
            return;
        }
        Kernels kernels = Kernels.current();
        int down = Numbers.partsOf(result.rows(), Kernels.TILE);
        int across = Numbers.partsOf(result.columns(), Kernels.TILE);
        forEach(down * across, (double) result.rows() * result.columns() * left.columns(), tile -> {
            if (lower && tile % across > tile / across) {
                return;
            }
            int top = edge(tile / across, down, result.rows());
            int bottom = edge(tile / across + 1, down, result.rows());
            int first = edge(tile % across, across, result.columns());
            int last = edge(tile % across + 1, across, result.columns());
            kernels.multiply(
                    factor,
                    left.rows(top, bottom),
                    right.columns(first, last),
                    result.rows(top, bottom).columns(first, last),
                    add);
        });
    }

    /** Where one of several nearly equal tiles starts. Edges fall on multiples of 8, which suit the kernels. */
    private static int edge(int tile, int tiles, int length) {
        return Math.min(length, 8 * (int) ((long) Numbers.partsOf(length, 8) * tile / tiles));
    }

    private static void forEach(int count, double work, IntConsumer task) {
        if (work < SMALL_PRODUCT) {
            for (int index = 0; index < count; index++) {
                task.accept(index);
            }
        } else {
            Threads.forEach(count, task);
        }
    }
}
