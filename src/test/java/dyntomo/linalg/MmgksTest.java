package dyntomo.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class MmgksTest {
    private final Random random = new Random(4);

    private record Explicit(SimpleMatrix matrix) implements Operator {
        @Override
        public float[] apply(float[] vector) {
            return Vectors.toFloats(matrix.mult(column(vector)).getDDRM().data);
        }

        @Override
        public float[] applyTransposed(float[] vector) {
            return new Explicit(matrix.transpose()).apply(vector);
        }
    }

    @Test
    void twoSquaresGiveTheSolutionOfTheNormalEquations() {
        SimpleMatrix forward = matrix(30, 40);
        SimpleMatrix penalty = matrix(50, 40);
        float[] data = noise(30);
        SimpleMatrix expected = forward.transpose()
                .mult(forward)
                .plus(penalty.transpose().mult(penalty).scale(0.3))
                .solve(forward.transpose().mult(column(data)));
        LpLq problem = LpLq.of(new Explicit(forward), data, 2, new Explicit(penalty), 2);
        assertArrayEquals(
                Vectors.toFloats(expected.getDDRM().data), Mmgks.solve(problem, 0.3, 200, Progress.NONE), 1e-4f);
    }

    @Test
    void anL1PenaltyShrinksEachValueByTheWeightOnAnyNumberOfThreads() {
        float[] data = noise(70_000);
        LpLq problem = LpLq.of(Operator.IDENTITY, data, 2, Operator.IDENTITY, 1);
        float[] solution = Mmgks.solve(problem, 0.5, 60, Progress.NONE);
        double[] shrunk = Vectors.map(Vectors.toDoubles(data), b -> Math.signum(b) * Math.max(0, Math.abs(b) - 0.5));
        assertArrayEquals(Vectors.toFloats(shrunk), solution, 0.05f);
        assertArrayEquals(
                solution, Parallelization.runSingleThreaded(() -> Mmgks.solve(problem, 0.5, 60, Progress.NONE)));
    }

    @Test
    void anL1MisfitGivesTheMedian() {
        Operator repeat = new Explicit(column(new float[] {1, 1, 1, 1, 1}));
        LpLq problem = LpLq.of(repeat, new float[] {1, 2, 3, 9, 20}, 1, Operator.IDENTITY, 2);
        assertEquals(3, Mmgks.solve(problem, 1e-6, 100, Progress.NONE)[0], 0.02);
    }

    @Test
    void emptyDataGiveZeros() {
        LpLq problem = LpLq.of(Operator.IDENTITY, new float[3], 1, Operator.IDENTITY, 1);
        double weight = CrossValidation.weight(problem, 10, Progress.NONE);
        assertArrayEquals(new float[3], Mmgks.solve(problem, weight, 10, Progress.NONE));
    }

    @Test
    void crossValidationFindsTheRatioOfNoiseToSignal() {
        // For a white signal of variance 1 in white noise, the best ridge is the noise's variance.
        int length = 4000;
        Operator fading = new Operator() {
            @Override
            public float[] apply(float[] vector) {
                float[] faded = new float[length];
                IntStream.range(0, length).forEach(i -> faded[i] = vector[i] * (float) Math.exp(-5.0 * i / length));
                return faded;
            }

            @Override
            public float[] applyTransposed(float[] vector) {
                return apply(vector);
            }
        };
        float[] data = fading.apply(noise(length));
        Chunks.add(List.of(noise(length)), new double[] {0.1}, data);
        double weight = CrossValidation.weight(LpLq.of(fading, data, 2, Operator.IDENTITY, 2), 100, Progress.NONE);
        assertEquals(Math.log(0.01), Math.log(weight), Math.log(1.6));
    }

    private float[] noise(int length) {
        return Vectors.toFloats(
                DoubleStream.generate(random::nextGaussian).limit(length).toArray());
    }

    private SimpleMatrix matrix(int rows, int columns) {
        return SimpleMatrix.wrap(DMatrixRMaj.wrap(rows, columns, Vectors.toDoubles(noise(rows * columns))));
    }

    private static SimpleMatrix column(float[] values) {
        return SimpleMatrix.wrap(DMatrixRMaj.wrap(values.length, 1, Vectors.toDoubles(values)));
    }
}
