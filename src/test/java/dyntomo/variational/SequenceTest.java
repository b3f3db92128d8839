package dyntomo.variational;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.projector.Projector;
import dyntomo.projector.SparseProjector;
import dyntomo.simulate.Phantom;
import dyntomo.solver.Course;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SequenceTest {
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
    void theLastFramesAreSolvedWhileTheOthersHoldStill() {
        Sequence solver = Sequence.ofPlanes(8, List.of(frame(pixel -> 9), frame(pixel -> 9)), Constraints.NOT_NEGATIVE);
        solver.solve(new Weights(1, 0.5, 0), 1e-6, () -> {});
        solver.append(frame(pixel -> 2), new float[64]);
        solver.solveLast(1, new Weights(1, 0.5, 0), Course.settled(1e-6), () -> {});
        assertArrayEquals(
                new float[] {9, 9, 2.5f},
                new float[] {
                    solver.images().get(0)[9],
                    solver.images().get(1)[9],
                    solver.images().get(2)[9]
                },
                1e-3f);
        // They are not held for good.
        solver.solve(new Weights(1, 0.5, 0), Course.settled(1e-6).gently(), () -> {});
        assertEquals(8.75, solver.images().get(1)[9], 1e-3);
    }

    @ParameterizedTest
    @CsvSource({"VOLUME, 1, 0.6", "VOLUME, 3, 0.2", "VOLUME, 0.5, 1.2", "TIED, 3, 0.3", "NONE, 1, 0"})
    void aStepBetweenSlicesCountsByTheirDistance(Coupling.Kind kind, double spacing, double loss) {
        Sequence solver = new Sequence(
                8,
                List.of(List.of(frame(pixel -> 1), frame(pixel -> 5), frame(pixel -> 5))),
                new Coupling(kind, spacing),
                Constraints.NOT_NEGATIVE);
        solver.solve(new Weights(0.6, 1, 0), 1e-6, () -> {});
        assertEquals(1 + loss, solver.images().get(0)[20], 1e-3);
        assertEquals(5 - loss / 2, solver.images().get(2)[20], 1e-3);
    }

    @Test
    void aStepBelowTheSoftnessShrinksLikeASpring() {
        Sequence solver = new Sequence(
                8,
                List.of(List.of(frame(pixel -> 1), frame(pixel -> 5))),
                new Coupling(Coupling.Kind.VOLUME, 1),
                Constraints.NOT_NEGATIVE);
        solver.solve(new Weights(3, 1, 6), 1e-6, () -> {});
        // The step is 4 / (1 + 2 weight / softness).
        assertEquals(2, solver.images().get(1)[9] - solver.images().get(0)[9], 1e-3);
    }

    @Test
    void fewViewsSettleSoonInAnyUnits() {
        Problem problem = Fixtures.problemOf(Fixtures.scanOf(Phantom.BLOCKS, 24, 4, 4));
        int[] steps = DoubleStream.of(1, 1 / 1024.0)
                .mapToInt(scale -> {
                    Problem scaled = new Problem(
                            Fixtures.scaled(scale, problem.sinograms()), problem.grid(), problem.projectors());
                    AtomicInteger count = new AtomicInteger();
                    Sequence.ofPlanes(24, scaled.row(0), Constraints.NOT_NEGATIVE)
                            .solve(new Weights(0.1 * scale, 0.2 * scale, 0), 1e-3, count::incrementAndGet);
                    return count.get() / 4;
                })
                .toArray();
        assertEquals(steps[0], steps[1]);
        assertEquals(0, steps[0], 300);
    }

    @Test
    void aCopyGoesOnByItselfAndAKeptFrameStays() {
        Sequence solver = Sequence.ofPlanes(8, List.of(frame(pixel -> 2), frame(pixel -> 2)), Constraints.NOT_NEGATIVE);
        solver.solve(new Weights(1, 0.5, 0), 1e-6, () -> {});
        Sequence copy = solver.copy();
        copy.append(frame(pixel -> 6), new float[64]);
        copy.keepLast(2);
        copy.solve(new Weights(1, 1.5, 0), 1e-6, () -> {});
        assertArrayEquals(
                new float[] {2, 4.5f},
                new float[] {copy.images().get(0)[9], copy.images().get(1)[9]},
                1e-3f);
        solver.solve(new Weights(1, 0.5, 0), 1e30, () -> {});
        assertEquals(2, solver.images().get(1)[9], 1e-3);
    }

    @Test
    @SuppressWarnings("deprecation")
    void theShellsOfTheFirstReleaseStillSolve() {
        List<TotalVariation> rows = Stream.of(1, 5)
                .map(value -> new TotalVariation(8, List.of(frame(pixel -> value))))
                .toList();
        new CoupledRows(rows, 0.7).solve(new Weights(1, 1, 0), 1e-6, () -> {});
        assertEquals(1.7, rows.get(0).copy().images().get(0)[9], 1e-3);
        rows.get(1).solve(new Weights(1, 1, 0), 1e-6, () -> {});
        assertEquals(5, rows.get(1).images().get(0)[9], 1e-3);
    }

    private static Frame frame(IntToDoubleFunction value) {
        return new Frame(
                IDENTITY,
                Vectors.toFloats(IntStream.range(0, 64).mapToDouble(value).toArray()));
    }

    private static List<float[]> solved(Weights weights, Frame... frames) {
        Sequence solver = Sequence.ofPlanes(8, List.of(frames), Constraints.NOT_NEGATIVE);
        solver.solve(weights, 1e-6, () -> {});
        return solver.images();
    }
}
