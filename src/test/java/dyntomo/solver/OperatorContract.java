package dyntomo.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

/** What every {@link LinearOperator} must pass. Its matrix is read off column by column. */
abstract class OperatorContract {
    static final int WIDTH = 7;
    static final int PIXELS = WIDTH * 6;

    final Random random = new Random(7);

    /** An operator on planes of {@link #PIXELS}. */
    abstract LinearOperator operator();

    @Test
    void theTransposeIsTheAdjoint() {
        LinearOperator operator = operator();
        float[][] planes = noise(operator.inputs(), PIXELS);
        float[][] duals = noise(operator.channels(), operator.length());
        double[] forward = flat(applied(operator, planes));
        double backward = 0;
        for (int input = 0; input < planes.length; input++) {
            float[] fresh = noise(1, PIXELS)[0];
            operator.transposed(duals, input, fresh);
            backward += Vectors.dot(flat(planes[input]), flat(fresh));
            // Adding must leave what was there.
            float[] sum = planes[input].clone();
            operator.addTransposed(duals, input, sum);
            for (int pixel = 0; pixel < PIXELS; pixel++) {
                assertEquals(planes[input][pixel] + fresh[pixel], sum[pixel], 1e-4);
            }
        }
        // <K x, y> = <x, K' y>
        assertEquals(
                Vectors.dot(forward, flat(duals)),
                backward,
                1e-6 * Math.sqrt(Vectors.dot(forward, forward) * Vectors.dot(flat(duals), flat(duals))));
    }

    /** That bounds the norm of the operator between the solver's steps by 1, on which convergence rests. */
    @Test
    void theSumsBoundItsRowsAndColumnsAndSoItsNorm() {
        LinearOperator operator = operator();
        float[] rowSums = operator.rowSums();
        IntToDoubleFunction rowSum = row -> rowSums[row % operator.length() % rowSums.length];
        SimpleMatrix matrix = new SimpleMatrix(operator.channels() * operator.length(), operator.inputs() * PIXELS);
        double[] rows = new double[matrix.getNumRows()];
        for (int input = 0; input < operator.inputs(); input++) {
            float[] columnSums = new float[PIXELS];
            operator.addColumnSums(input, columnSums);
            for (int pixel = 0; pixel < PIXELS; pixel++) {
                float[][] unit = new float[operator.inputs()][PIXELS];
                unit[input][pixel] = 1;
                double[] column = flat(applied(operator, unit));
                assertTrue(Arrays.stream(column).map(Math::abs).sum() <= columnSums[pixel] + 1e-4);
                for (int row = 0; row < rows.length; row++) {
                    rows[row] += Math.abs(column[row]);
                    double scale = Math.sqrt(rowSum.applyAsDouble(row) * columnSums[pixel]);
                    matrix.set(row, input * PIXELS + pixel, column[row] == 0 ? 0 : column[row] / scale);
                }
            }
        }
        IntStream.range(0, rows.length).forEach(row -> assertTrue(rows[row] <= rowSum.applyAsDouble(row) + 1e-4));
        double norm = matrix.svd(true).getSingleValue(0);
        assertTrue(norm <= 1 + 1e-5 && norm > 0.5, "A loose bound makes the solver slow: " + norm);
    }

    /** Into channels that held other values. */
    final float[][] applied(LinearOperator operator, float[]... planes) {
        float[][] channels = noise(operator.channels(), operator.length());
        operator.apply(planes, channels);
        return channels;
    }

    final float[][] noise(int count, int length) {
        return Stream.generate(
                        () -> Vectors.toFloats(random.doubles(length, -1, 1).toArray()))
                .limit(count)
                .toArray(float[][]::new);
    }

    static float[] plane(IntBinaryOperator ofColumnAndRow) {
        return Vectors.toFloats(IntStream.range(0, PIXELS)
                .mapToDouble(pixel -> ofColumnAndRow.applyAsInt(pixel % WIDTH, pixel / WIDTH))
                .toArray());
    }

    private static double[] flat(float[]... arrays) {
        return Arrays.stream(arrays)
                .map(Vectors::toDoubles)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
