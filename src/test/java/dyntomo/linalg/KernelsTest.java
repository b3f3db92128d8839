package dyntomo.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both kernels against EJML's plain loops, on shapes that cross the tiles' edges. */
class KernelsTest {
    private final Random random = new Random(3);

    @AfterEach
    void restoreKernels() {
        System.clearProperty("dyntomo.blas");
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "openblas"})
    void productsMatchForEveryLayout(String kernels) {
        use(kernels);
        for (int[] shape : new int[][] {{1, 1, 1}, {3, 0, 2}, {7, 300, 5}, {301, 70, 259}, {520, 9, 3}}) {
            for (int layout = 0; layout < 8; layout++) {
                Block left = block(shape[0], shape[1], (layout & 1) > 0);
                Block right = block(shape[1], shape[2], (layout & 2) > 0);
                Block result = block(shape[0], shape[2], (layout & 4) > 0);
                SimpleMatrix expected =
                        simple(result).minus(simple(left).mult(simple(right)).scale(2));
                Dense.addProduct(-2, left, right, result);
                assertTrue(expected.isIdentical(simple(result), 1e-11));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "openblas"})
    void choleskySolvesAndInverts(String kernels) {
        use(kernels);
        for (int size : new int[] {1, 64, 65, 290}) {
            Block root = block(size + 20, size, false);
            SimpleMatrix matrix = simple(root).transpose().mult(simple(root));
            assertTrue(matrix.isIdentical(SimpleMatrix.wrap(Dense.gram(root)), 1e-11));
            Cholesky factor = new Cholesky(matrix.getDDRM().copy());
            Block sides = block(size, 5, true);
            SimpleMatrix expected = matrix.solve(simple(sides));
            factor.solve(sides);
            assertTrue(expected.isIdentical(simple(sides), 1e-9));
            assertTrue(matrix.invert().isIdentical(SimpleMatrix.wrap(factor.inverse()), 1e-9));
            double scale = Math.exp(-factor.logDeterminant() / size);
            assertEquals(1, matrix.scale(scale).determinant(), 1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "openblas"})
    void threadsDoNotChangeAProduct(String kernels) {
        use(kernels);
        Block block = block(400, 600, false);
        assertArrayEquals(
                Parallelization.runSingleThreaded(() -> Dense.gram(block)).data,
                Parallelization.runWithNumThreads(5, () -> Dense.gram(block)).data);
    }

    @ParameterizedTest
    @CsvSource({"java,DOUBLE,1e-11", "openblas,DOUBLE,1e-11", "java,SINGLE,1e-4", "openblas,SINGLE,1e-4"})
    void symmetricProductsMatchInEitherPrecision(String kernels, Precision precision, double tolerance) {
        use(kernels);
        for (int[] shape : new int[][] {{5, 400}, {370, 390}, {530, 20}}) {
            Block left = block(shape[0], shape[1], shape[0] > 5);
            SimpleMatrix square = simple(left).mult(simple(left).transpose());
            for (Block right :
                    List.of(left.transposed(), Block.of(left.transposed().copy()))) {
                DMatrixRMaj result = CommonOps_DDRM.identity(shape[0]);
                Dense.addSymmetricProduct(-0.5, left, right, result, precision);
                assertTrue(SimpleMatrix.identity(shape[0])
                        .minus(square.scale(0.5))
                        .isIdentical(SimpleMatrix.wrap(result), tolerance));
                assertTrue(square.isIdentical(SimpleMatrix.wrap(Dense.product(left, right, precision)), 2 * tolerance));
            }
        }
    }

    @Test
    void theJavaKernelsNeedNoFusedMultiplyAdd() {
        Block left = block(10, 100, false);
        Block right = block(100, 12, true);
        Block result = block(10, 12, false);
        new JavaKernels(false).multiply(new Product(1, left, right, result, false, false, Precision.DOUBLE));
        assertTrue(simple(left).mult(simple(right)).isIdentical(simple(result), 1e-12));
    }

    @Test
    void theSpanIsOrthonormalForRowsOfVeryDifferentLengths() {
        DMatrixRMaj rows = block(90, 120, false).copy();
        CommonOps_DDRM.multRows(
                IntStream.range(0, 90).mapToDouble(row -> Math.pow(0.9, row)).toArray(), rows);
        SimpleMatrix span = SimpleMatrix.wrap(PivotedCholesky.span(Dense.gram(Block.of(rows)), 1e-11));
        assertTrue(SimpleMatrix.identity(90).isIdentical(span.mult(span.transpose()), 1e-10));
        SimpleMatrix given = SimpleMatrix.wrap(rows);
        assertTrue(given.isIdentical(given.mult(span.transpose()).mult(span), 1e-9));
    }

    @Test
    void pivotedCholeskyFindsTheRank() {
        DMatrixRMaj matrix = Dense.gram(block(7, 40, false));
        DMatrixRMaj factor = PivotedCholesky.factor(matrix, 1e-9);
        assertEquals(7, factor.numRows);
        assertArrayEquals(matrix.data, Dense.gram(Block.of(factor)).data, 1e-9);
    }

    @Test
    void anIndefiniteMatrixHasNoFactor() {
        assertThrows(NotPositiveDefiniteException.class, () -> new Cholesky(CommonOps_DDRM.diag(1, -1)));
    }

    private static void use(String kernels) {
        System.setProperty("dyntomo.blas", kernels);
        assertEquals(kernels.equals("openblas"), Dense.usesOpenBlas());
    }

    /** A block inside a larger matrix. */
    private Block block(int rows, int columns, boolean transposed) {
        int side = Math.max(rows, columns) + 3;
        Block whole = Block.of(RandomMatrices_DDRM.rectangle(side, side, -1, 1, random));
        return (transposed ? whole.transposed() : whole).rows(1, rows + 1).columns(2, columns + 2);
    }

    private static SimpleMatrix simple(Block block) {
        return SimpleMatrix.wrap(block.copy());
    }
}
