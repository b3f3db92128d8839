package dyntomo.variational;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.Projector;
import dyntomo.projector.SparseProjector;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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
