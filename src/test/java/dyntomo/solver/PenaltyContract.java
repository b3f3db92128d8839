package dyntomo.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every {@link Penalty} must pass: its step agrees with a proximal point that is found from its value alone. */
abstract class PenaltyContract {
    static final int LENGTH = 12;

    final Random random = new Random(11);

    /** A penalty on channels of {@link #LENGTH}, which is finite at 0 and treats each entry by itself. */
    abstract Penalty penalty();

    int channels() {
        return 1;
    }

    @ParameterizedTest
    @ValueSource(floats = {0.2f, 1, 7})
    void theStepIsTheProximalOneOfBruteForce(float sigma) {
        Penalty penalty = penalty();
        float[][] values = noise(2);
        float[][] before = noise(1);
        float[][] duals = copy(before);
        penalty.step(copy(values), duals, new DualStep(3 * sigma, new float[] {3}, 3));
        for (int index = 0; index < LENGTH; index++) {
            int entry = index;
            double[] free = IntStream.range(0, channels())
                    .mapToDouble(channel -> before[channel][entry] + sigma * values[channel][entry])
                    .toArray();
            // Moreau: prox of sigma f* at u is u - sigma argmin f(z) + sigma |z - u / sigma|^2 / 2.
            double[] nearest = minimum(point -> {
                float[][] alone = new float[channels()][LENGTH];
                double squares = 0;
                for (int channel = 0; channel < point.length; channel++) {
                    alone[channel][entry] = (float) point[channel];
                    squares += Math.pow(alone[channel][entry] - free[channel] / sigma, 2);
                }
                return penalty.value(alone) + sigma * squares / 2;
            });
            double length = 0;
            for (int channel = 0; channel < channels(); channel++) {
                double target = free[channel] - sigma * nearest[channel];
                assertEquals(
                        before[channel][entry] + DualStep.RELAXATION * (target - before[channel][entry]),
                        duals[channel][entry],
                        2e-3);
                length = Math.hypot(length, target);
            }
            assertTrue(length <= penalty.steepness() + 2e-3);
        }
    }

    /** Tries every point of a grid that shrinks about the best one. */
    private double[] minimum(ToDoubleFunction<double[]> cost) {
        double[] best = new double[channels()];
        for (double step = 8; step > 1e-5; step *= 0.7) {
            double[] middle = best;
            double least = cost.applyAsDouble(best);
            for (int node = 0; node < Math.pow(5, middle.length); node++) {
                double[] point = middle.clone();
                for (int axis = 0, rest = node; axis < point.length; axis++, rest /= 5) {
                    point[axis] += step * (rest % 5 - 2);
                }
                double value = cost.applyAsDouble(point);
                best = value < least ? point : best;
                least = Math.min(least, value);
            }
        }
        return best;
    }

    final float[][] noise(double size) {
        float[][] values = new float[channels()][LENGTH];
        for (int entry = 0; entry < LENGTH; entry++) {
            for (float[] channel : values) {
                channel[entry] = (float) (size * (entry % 3 == 0 ? 0.1 : 1) * (2 * random.nextDouble() - 1));
            }
        }
        return values;
    }

    private static float[][] copy(float[][] arrays) {
        return Arrays.stream(arrays).map(float[]::clone).toArray(float[][]::new);
    }
}
