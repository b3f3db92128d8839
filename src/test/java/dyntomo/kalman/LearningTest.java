package dyntomo.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.motion.PatchDmd;
import dyntomo.projector.Problem;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearningTest {
    @Test
    void emRecoversTheVariancesOfDataDrawnFromTheModel() {
        Random random = new Random(1);
        Movie truth = new Movie(new Shape(6, 6, 1, 60));
        double[] image = new double[36];
        for (int frame = 0; frame < 60; frame++) {
            Arrays.setAll(image, pixel -> image[pixel] + 0.3 * random.nextGaussian());
            truth.setPlane(frame, Vectors.toFloats(image));
        }
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(6, 1), Angles.golden(24, 60, 180));
        Movie values = Movie.copyOf(
                Simulation.of(truth, 1, geometry, Progress.NONE).scan().sinograms());
        for (int frame = 0; frame < 60; frame++) {
            values.setPlane(
                    frame,
                    Vectors.toFloats(Vectors.map(
                            Vectors.toDoubles(values.plane(frame)), value -> value + 0.2 * random.nextGaussian())));
        }
        KalmanSettings wrong =
                new KalmanSettings(36, Prior.GAUSSIAN, 1, 0.5, 1.5, 1, false, false, 0, new Start.FromPrior());
        Table passes = new Kalman(Problem.of(new Scan(values, geometry), new Grid(6, 1)), wrong)
                .smooth(new Learning(8, true, Learning.MotionModel.NONE, null, null, false), false, Progress.NONE)
                .passes();
        assertEquals(0.3, passes.column("model_noise")[7], 0.03);
        assertEquals(0.2, passes.column("noise")[7], 0.02);
    }

    @ParameterizedTest
    @EnumSource
    void safeguardedPassesAreNoWorseThanOneEvenFromBadSettings(Learning.MotionModel motion) {
        Simulation scan = Fixtures.scanOf(Phantom.BLOCKS, 32, 10, 4);
        Problem problem = Fixtures.problemOf(scan);
        KalmanSettings bad =
                new KalmanSettings(120, Prior.GAUSSIAN, 0.1, 1.5, 0.1, 0.1, false, false, 0, new Start.FromPrior());
        for (KalmanSettings settings :
                List.of(bad, KalmanTuner.choose(problem, KalmanOptions.ofRank(120), Progress.NONE))) {
            Kalman kalman = new Kalman(problem, settings);
            Learning learning = kalman.complete(new Learning(4, true, motion, null, null, true), Progress.NONE);
            Kalman.Result result = kalman.smooth(learning, false, Progress.NONE);
            double ratio = Fixtures.error(result.movie(), scan.truth())
                    / Fixtures.error(kalman.smooth(Progress.NONE), scan.truth());
            assertTrue(ratio < 1.03, "ratio " + ratio);
            assertEquals(1, Arrays.stream(result.passes().column("kept")).sum());
        }
    }

    @Test
    void withTenViewsTheFlowFilterBeatsThePlainOne() {
        Simulation scan = Fixtures.scanOf(Phantom.BLOCKS, 48, 24, 10);
        Kalman kalman = tuned(scan);
        Movie plain = kalman.filter(Progress.NONE);
        Movie flow = kalman.filter(10, false, Progress.NONE).movie();
        assertArrayEquals(plain.plane(8), flow.plane(8));
        assertTrue(Fixtures.error(flow, scan.truth()) < 0.95 * Fixtures.error(plain, scan.truth()));
    }

    @ParameterizedTest
    @EnumSource(names = {"HEART", "GROWING", "TURNING"})
    void theBandHoldsMostOfTheObject(Phantom phantom) {
        Simulation scan = Fixtures.scanOf(phantom, 64, 10, 5);
        Kalman.Result result = tuned(scan).smooth(Learning.NONE, true, Progress.NONE);
        double covered = IntStream.range(0, 10 * 4096)
                .filter(at -> scan.truth().plane(at / 4096)[at % 4096] > 0)
                .mapToDouble(at -> Math.abs(result.movie().plane(at / 4096)[at % 4096]
                                        - scan.truth().plane(at / 4096)[at % 4096])
                                <= 1.96 * result.uncertainty().plane(at / 4096)[at % 4096]
                        ? 1
                        : 0)
                .average()
                .orElseThrow();
        assertEquals(0.94, covered, 0.055);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7, 50})
    void patchDmdIsItsFormulaWhetherOrNotThePatchDividesTheImage(int patch) {
        Random random = new Random(patch);
        float[] before = Vectors.toFloats(random.doubles(49).toArray());
        float[] after = Vectors.toFloats(random.doubles(49).toArray());
        IntUnaryOperator owner = pixel -> pixel / 7 / patch * 7 + pixel % 7 / patch;
        SimpleMatrix matrix = new SimpleMatrix(49, 49);
        for (int i = 0; i < 49; i++) {
            int own = owner.applyAsInt(i);
            int[] members = IntStream.range(0, 49)
                    .filter(j -> owner.applyAsInt(j) == own)
                    .toArray();
            double energy = Arrays.stream(members)
                    .mapToDouble(j -> (double) before[j] * before[j])
                    .sum();
            for (int j : members) {
                matrix.set(i, j, (double) after[i] * before[j] / (energy + 0.3));
            }
        }
        double[] image = random.doubles(49).toArray();
        Motion dmd = new PatchDmd(before, after, 7, patch, 0.3);
        assertArrayEquals(TextbookKalman.motion(matrix).apply(image), dmd.apply(image), 1e-12);
        assertArrayEquals(TextbookKalman.motion(matrix).applyTransposed(image), dmd.applyTransposed(image), 1e-12);
    }

    private static Kalman tuned(Simulation scan) {
        Problem problem = Fixtures.problemOf(scan);
        return new Kalman(problem, KalmanTuner.choose(problem, KalmanOptions.ofRank(250), Progress.NONE));
    }
}
