package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** Threaded products of dense matrices. Their rounding does not depend on the number of threads. */
public final class Dense {
    private Dense() {}

    /** Whether OpenBLAS does the work. The first call loads it. */
    public static boolean usesOpenBlas() {
        return Kernels.current() instanceof OpenBlasKernels;
    }

    /** Computes something on one thread while another loads OpenBLAS, which takes a fifth of a second. */
    public static <T> T whileLoading(Supplier<T> work) {
        AtomicReference<T> result = new AtomicReference<>();
        List<Runnable> tasks = List.of(Kernels::current, () -> result.set(work.get()));
        Threads.forEach(tasks.size(), index -> tasks.get(index).run());
        return Objects.requireNonNull(result.get());
    }

    public static DMatrixRMaj product(DMatrixRMaj left, DMatrixRMaj right) {
        return product(Block.of(left), Block.of(right));
    }

    public static DMatrixRMaj product(Block left, Block right) {
        return product(left, right, Precision.DOUBLE);
    }

    public static DMatrixRMaj product(Block left, Block right, Precision precision) {
        DMatrixRMaj result = new DMatrixRMaj(left.rows(), right.columns());
        multiply(new Product(1, left, right, Block.of(result), false, false, precision));
        return result;
    }

    /** result = left * right. Where the other factor is square and at most 64 wide, the result may be a factor. */
    public static void setProduct(Block left, Block right, Block result) {
        multiply(new Product(1, left, right, result, false, false, Precision.DOUBLE));
    }

    /** result += factor * left * right. */
    public static void addProduct(double factor, Block left, Block right, Block result) {
        multiply(new Product(factor, left, right, result, true, false, Precision.DOUBLE));
    }

    /** result += factor * left * right, where the result and the product are symmetric. It takes half the work. */
    public static void addSymmetricProduct(double factor, Block left, Block right, DMatrixRMaj result) {
        addSymmetricProduct(factor, left, right, result, Precision.DOUBLE);
    }

    public static void addSymmetricProduct(
            double factor, Block left, Block right, DMatrixRMaj result, Precision precision) {
        multiply(new Product(factor, left, right, Block.of(result), true, true, precision));
    }

    /** The inner products of a block's columns, A' A. */
    public static DMatrixRMaj gram(Block block) {
        DMatrixRMaj gram = new DMatrixRMaj(block.columns(), block.columns());
        multiply(new Product(1, block.transposed(), block, Block.of(gram), false, true, Precision.DOUBLE));
        return gram;
    }

    /** Makes a square matrix symmetric by copying its lower triangle over the upper one. */
    public static void mirrorLowerTriangle(DMatrixRMaj matrix) {
        int size = matrix.numRows;
        int band = Kernels.TILE / 2;
        Threads.forEach(
                Numbers.partsOf(size, band),
                index -> Tiles.mirror(Block.of(matrix), 0, size, index * band, Math.min(size, (index + 1) * band)));
    }

    /** A copy of a square matrix with more on its diagonal. */
    public static DMatrixRMaj plusDiagonal(DMatrixRMaj matrix, double[] diagonal) {
        DMatrixRMaj sum = copy(matrix);
        addToDiagonal(sum, diagonal);
        return sum;
    }

    public static void addToDiagonal(DMatrixRMaj matrix, double[] diagonal) {
        for (int i = 0; i < diagonal.length; i++) {
            matrix.add(i, i, diagonal[i]);
        }
    }

    /** A copy that is written once, where EJML's is first filled with zeros. */
    public static DMatrixRMaj copy(DMatrixRMaj matrix) {
        return DMatrixRMaj.wrap(matrix.numRows, matrix.numCols, matrix.data.clone());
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
        int[] starts = new int[parts.size()];
        for (int index = 1; index < starts.length; index++) {
            starts[index] = starts[index - 1] + parts.get(index - 1).getNumElements();
        }
        Threads.forEach(starts.length, index -> {
            DMatrixRMaj part = parts.get(index);
            System.arraycopy(part.data, 0, whole.data, starts[index], part.getNumElements());
        });
        return whole;
    }

    /** A matrix whose rows are computed on several threads. */
    public static DMatrixRMaj ofRows(int rows, int columns, IntFunction<double[]> row) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows, columns);
        Threads.forEach(rows, index -> System.arraycopy(row.apply(index), 0, matrix.data, index * columns, columns));
        return matrix;
    }

    static void multiply(Product product) {
        Block result = product.result();
        if (product.depth() != product.right().rows()
                || product.left().rows() != result.rows()
                || product.right().columns() != result.columns()) {
            throw new IllegalArgumentException("The shapes of a product do not fit.");
        }
        if (result.isTransposed()) {
            multiply(product.transposed());
        } else if (product.work() > 0) {
            Tiles.run(product, Kernels.current());
        } else {
            for (int row = 0; !product.add() && row < result.rows(); row++) {
                Arrays.fill(result.data(), result.index(row, 0), result.index(row, result.columns()), 0);
            }
        }
    }
}
