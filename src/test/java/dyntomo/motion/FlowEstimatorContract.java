package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;

abstract class FlowEstimatorContract {
    static final int WIDTH = 88;
    static final int HEIGHT = 64;
    static final DoubleBinaryOperator TEXTURE = Scenes.texture(3, 10);

    private final float[] still = Scenes.plane(WIDTH, HEIGHT, TEXTURE);

    abstract FlowEstimator estimator();

    @Test
    void recoversAShift() {
        assertRecovers((x, y) -> 1.25, (x, y) -> -0.5);
        assertRecovers((x, y) -> -4.5, (x, y) -> 3);
    }

    @Test
    void recoversATurn() {
        assertRecovers((x, y) -> -0.06 * y, (x, y) -> 0.06 * x);
    }

    @Test
    void recoversAnExpansion() {
        assertRecovers((x, y) -> 0.05 * x, (x, y) -> 0.05 * y);
    }

    @Test
    void ignoresTheScaleAndOffsetOfTheValues() {
        float[] before = moving((x, y) -> 0.03 * y, (x, y) -> 1);
        Flow plain = estimator().between(before, still, WIDTH);
        for (double scale : new double[] {1e-20, -3, 1e20}) {
            UnaryOperator<float[]> changed =
                    plane -> Vectors.toFloats(Vectors.map(Vectors.toDoubles(plane), value -> scale * (value + 100)));
            Flow flow = estimator().between(changed.apply(before), changed.apply(still), WIDTH);
            assertArrayEquals(plain.right(), flow.right(), 0.02f);
            assertArrayEquals(plain.down(), flow.down(), 0.02f);
        }
    }

    @Test
    void findsNoMotionInFlatEqualOrUnknownImages() {
        List<float[]> flat = DoubleStream.of(0, 0.1, 7, Double.NaN)
                .mapToObj(value -> Scenes.plane(WIDTH, HEIGHT, (x, y) -> value))
                .toList();
        assertStill(estimator().between(still, still, WIDTH));
        assertStill(estimator().between(still, flat.get(3), WIDTH));
        flat.forEach(before -> flat.forEach(after -> assertStill(estimator().between(before, after, WIDTH))));
    }

    @Test
    void bridgesUnknownPixels() {
        float[] before = moving((x, y) -> 2, (x, y) -> -1);
        Random random = new Random(4);
        random.ints(100, 0, before.length).forEach(pixel -> before[pixel] = Float.NaN);
        random.ints(100, 0, before.length).forEach(pixel -> still[pixel] = Float.POSITIVE_INFINITY);
        for (int row = 20; row < 36; row++) {
            Arrays.fill(before, row * WIDTH + 30, row * WIDTH + 50, Float.NaN);
        }
        assertEquals(0, error(estimator().between(before, still, WIDTH), (x, y) -> 2, (x, y) -> -1, (x, y) -> 1), 0.1);
    }

    @Test
    void staysNearTinyAndThinImages() {
        for (int width : new int[] {1, 2, 3, 7, 70}) {
            for (int height : new int[] {1, 2, 5, 40}) {
                float[] before = Scenes.plane(width, height, (x, y) -> TEXTURE.applyAsDouble(x + 0.3, y + 0.3));
                Flow flow = estimator().between(before, Scenes.plane(width, height, TEXTURE), width);
                assertArrayEquals(new float[before.length], flow.right(), 3, width + " x " + height);
                assertArrayEquals(new float[before.length], flow.down(), 3, width + " x " + height);
            }
        }
    }

    @Test
    void givesTheSameFlowOnOneThread() {
        float[] before = Scenes.plane(160, 140, Scenes.withSquare(TEXTURE, 0, 0));
        float[] after = Scenes.plane(160, 140, Scenes.withSquare(TEXTURE, 12, 5));
        FlowEstimator shared = estimator();
        Flow alone = Parallelization.runSingleThreaded(() -> shared.between(before, after, 160));
        List<Flow> flows = new ArrayList<>(Parallelization.runWithNumThreads(
                3, () -> Threads.map(2, task -> shared.between(before, after, 160))));
        flows.add(Parallelization.runWithNumThreads(3, () -> shared.between(before, after, 160)));
        for (Flow flow : flows) {
            assertArrayEquals(alone.right(), flow.right());
            assertArrayEquals(alone.down(), flow.down());
        }
    }

    @Test
    void refusesFramesOfDifferentSizes() {
        Fixtures.assertRefused("one size", () -> estimator().between(new float[6], new float[9], 3));
    }

    /** The mean distance from the true flow, weighted by a region. */
    static double error(Flow flow, DoubleBinaryOperator right, DoubleBinaryOperator down, DoubleBinaryOperator region) {
        float[] across = Scenes.plane(WIDTH, HEIGHT, right);
        float[] along = Scenes.plane(WIDTH, HEIGHT, down);
        double[] weights = Vectors.toDoubles(Scenes.plane(WIDTH, HEIGHT, region));
        double[] distances = new double[weights.length];
        Arrays.setAll(
                distances, pixel -> Math.hypot(flow.right()[pixel] - across[pixel], flow.down()[pixel] - along[pixel]));
        return Vectors.dot(weights, distances) / Arrays.stream(weights).sum();
    }

    private void assertRecovers(DoubleBinaryOperator right, DoubleBinaryOperator down) {
        Flow flow = estimator().between(moving(right, down), still, WIDTH);
        assertEquals(
                0,
                error(flow, right, down, (x, y) -> Math.abs(x) < WIDTH / 2 - 6 && Math.abs(y) < HEIGHT / 2 - 6 ? 1 : 0),
                0.1);
    }

    /** The frame that a flow turns into the still texture. */
    private static float[] moving(DoubleBinaryOperator right, DoubleBinaryOperator down) {
        return Scenes.plane(
                WIDTH,
                HEIGHT,
                (x, y) -> TEXTURE.applyAsDouble(x + right.applyAsDouble(x, y), y + down.applyAsDouble(x, y)));
    }

    private static void assertStill(Flow flow) {
        assertEquals(0, error(flow, (x, y) -> 0, (x, y) -> 0, (x, y) -> 1));
    }
}
