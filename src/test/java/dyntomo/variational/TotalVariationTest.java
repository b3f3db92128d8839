package dyntomo.variational;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.motion.MidwayDifference;
import dyntomo.projector.Frame;
import dyntomo.projector.Projector;
import dyntomo.projector.SparseProjector;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TotalVariationTest {
    /** H = I on 8 x 8 pixels. */
    private static final Projector IDENTITY = new SparseProjector(
            64,
            8,
            IntStream.rangeClosed(0, 64).toArray(),
            IntStream.range(0, 64).toArray(),
            Vectors.toFloats(Vectors.filled(64, 1)));

    @Test
    void aStepLosesTheWeightOverItsWidthOnEachSide() {
        float[] image = solved(new Weights(0.6, 1, 0), frame(pixel -> pixel % 8 < 3 ? 1 : 4))
                .get(0);
        for (int pixel = 0; pixel < 64; pixel++) {
            assertEquals(pixel % 8 < 3 ? 1 + 0.6 / 3 : 4 - 0.6 / 5, image[pixel], 1e-3);
        }
    }

    @Test
    void aStepInTimeDoesTooAndNothingIsNegative() {
        List<float[]> images = solved(new Weights(1, 0.5, 0), frame(pixel -> -2), frame(pixel -> 3), frame(pixel -> 3));
        assertArrayEquals(
                new float[] {0, 2.75f, 2.75f},
                new float[] {images.get(0)[9], images.get(1)[9], images.get(2)[9]},
                1e-3f);
    }

    @Test
    void theChangeAlongAFlowHasItsTransposeAndVanishesForTheTrueOne() {
        Random random = new Random(3);
        Supplier<float[]> noise =
                () -> Vectors.toFloats(random.doubles(12 * 9, -4, 4).toArray());
        MidwayDifference difference = new MidwayDifference(new Flow(12, noise.get(), noise.get()));
        float[] before = noise.get();
        float[] after = noise.get();
        float[] dual = noise.get();
        float[][] results = new float[3][before.length];
        difference.apply(before, after, results[0]);
        difference.addTransposed(dual, -1, results[1]);
        difference.addTransposed(dual, 1, results[2]);
        assertEquals(dot(results[0], dual), dot(before, results[1]) + dot(after, results[2]), 1e-3);

        Flow shift = Flow.still(12, 9);
        Arrays.fill(shift.right(), 2);
        System.arraycopy(before, 0, after, 2, before.length - 2);
        new MidwayDifference(shift).apply(before, after, results[0]);
        assertEquals(0, results[0][4 * 12 + 6], 1e-6);
    }

    private static double dot(float[] first, float[] second) {
        return Vectors.dot(Vectors.toDoubles(first), Vectors.toDoubles(second));
    }

    private static Frame frame(IntToDoubleFunction value) {
        return new Frame(
                IDENTITY,
                Vectors.toFloats(IntStream.range(0, 64).mapToDouble(value).toArray()));
    }

    private static List<float[]> solved(Weights weights, Frame... frames) {
        TotalVariation solver = new TotalVariation(8, List.of(frames));
        solver.solve(weights, 1e-6, () -> {});
        return solver.images();
    }
}
