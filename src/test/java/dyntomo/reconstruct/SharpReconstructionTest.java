package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.measure.Comparison;
import dyntomo.parts.Part;
import dyntomo.parts.Span;
import dyntomo.projector.Problem;
import dyntomo.scan.Detector;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SharpReconstructionTest {
    private static final SharpOptions NO_MOTION =
            new SharpOptions(null, null, null, false, null, false, 1, Effort.NORMAL);

    @ParameterizedTest
    @EnumSource(names = {"BLOCKS", "HEART", "TURNING", "GROWING"})
    void followingTheMotionIsChosenAndPays(Phantom phantom) {
        Simulation scan = Fixtures.scanOf(phantom, 48, 12, 4);
        Problem problem = Fixtures.problemOf(scan);
        SharpSettings settings = SharpTuner.choose(problem, SharpOptions.AUTOMATIC, Progress.NONE)
                .settings();
        assertTrue(settings.motion());
        double error = Fixtures.error(new SharpReconstruction(problem, settings).run(Progress.NONE), scan.truth());
        assertTrue(
                error < 0.95 * Fixtures.error(sharp(problem, NO_MOTION), scan.truth()),
                phantom + " " + error + " " + Fixtures.error(sharp(problem, NO_MOTION), scan.truth()) + settings);
    }

    @ParameterizedTest
    @CsvSource({
        "STILL, 16, 3, 0.05",
        "STILL, 40, 1, 0.06",
        "HEART, 40, 1, 0.3",
        "HEART, 1, 12, 0.15",
        "STILL, 1, 1, 0.8"
    })
    void oneViewOneFrameAndAStillObjectWork(Phantom phantom, int frames, int views, double limit) {
        Simulation scan = Fixtures.scanOf(phantom, 32, frames, views);
        assertEquals(0, Fixtures.error(sharp(Fixtures.problemOf(scan), SharpOptions.AUTOMATIC), scan.truth()), limit);
    }

    @Test
    void unitsAndThreadsDoNotMatter() {
        Simulation scan = Fixtures.scanOf(Phantom.HEART, 32, 8, 4);
        Problem problem = Fixtures.problemOf(scan);
        Hyperstack plain = Parallelization.runSingleThreaded(() -> sharp(problem, SharpOptions.AUTOMATIC));
        Fixtures.assertSamePixels(
                plain, Parallelization.runWithNumThreads(3, () -> sharp(problem, SharpOptions.AUTOMATIC)));
        Scan other = new Scan(
                Fixtures.scaled(1e-4, scan.scan().sinograms()),
                scan.scan().geometry().withDetector(new Detector(48, 2e-3)));
        Hyperstack result = sharp(Problem.of(other, new Grid(32, 2e-3)), SharpOptions.AUTOMATIC);
        assertEquals(0, Fixtures.error(Fixtures.scaled(20, result), plain), 0.005);
    }

    @Test
    void theHeldOutErrorTellsNoiseFromSignal() {
        Simulation clean = Fixtures.scanOf(Phantom.STILL, 32, 12, 5);
        double error = SharpTuner.choose(Fixtures.problemOf(clean.withNoise(0.1, 2)), NO_MOTION, Progress.NONE)
                .heldOutError()
                .orElseThrow();
        assertEquals(0.1, error, 0.015);
    }

    @Test
    void deadBinsAndALostFrameCostLittle() {
        Simulation scan = Fixtures.scanOf(Phantom.GROWING, 32, 12, 5);
        Movie broken = Movie.copyOf(scan.scan().sinograms());
        Arrays.fill(broken.plane(5), Float.NaN);
        IntStream.range(0, 60).forEach(view -> broken.plane(view / 5)[view % 5 * 48 + 20] = Float.POSITIVE_INFINITY);
        Hyperstack result =
                sharp(Problem.of(new Scan(broken, scan.scan().geometry()), new Grid(32, 1)), SharpOptions.AUTOMATIC);
        assertTrue(Fixtures.error(result, scan.truth())
                < 1.25 * Fixtures.error(sharp(Fixtures.problemOf(scan), SharpOptions.AUTOMATIC), scan.truth()));
    }

    @Test
    void windowsOfALongScanLeaveNoSeam() {
        Simulation scan = Fixtures.scanOf(Phantom.STILL, 16, 300, 2);
        double[] errors = Comparison.of(sharp(Fixtures.problemOf(scan), NO_MOTION), scan.truth(), Progress.NONE)
                .planes()
                .column("rre");
        DoubleSummaryStatistics range = Arrays.stream(errors, 10, 290).summaryStatistics();
        assertTrue(range.getMax() < 1.3 * range.getAverage(), range.toString());
    }

    @Test
    void coupledRowsThatSeeTheSameAverageTheirNoiseWithNoSeam() {
        Simulation clean = Fixtures.scanOf(Phantom.STILL, 24, 4, 8);
        Shape one = clean.scan().shape();
        List<Hyperstack> noisy = IntStream.range(0, 14)
                .mapToObj(row -> clean.withNoise(0.15, row).scan().sinograms())
                .toList();
        Hyperstack rows = Hyperstack.of(
                new Shape(one.width(), one.height(), 14, 4),
                plane -> noisy.get(plane % 14).plane(plane / 14));
        Problem problem = Problem.of(new Scan(rows, clean.scan().geometry()), new Grid(24, 1));
        Hyperstack truth =
                Hyperstack.of(problem.resultShape(), plane -> clean.truth().plane(plane / 14));
        double apart = Fixtures.error(sharp(problem, NO_MOTION), truth);
        Hyperstack coupled = sharp(problem, new SharpOptions(null, null, null, false, null, true, 1, Effort.NORMAL));
        for (int row = 1; row < 13; row++) {
            Part single = new Part(new Span(row, row + 1), new Span(0, 4));
            assertEquals(0, Fixtures.error(single.of(coupled), single.of(truth)), 0.95 * apart, "row " + row);
        }
    }

    @Test
    void smoothnessTradesRoughnessForDetail() {
        Problem problem = Fixtures.problemOf(Fixtures.scanOf(Phantom.TURNING, 32, 6, 6));
        double[] variation = DoubleStream.of(0.2, 1, 5)
                .mapToObj(factor -> sharp(
                                problem, new SharpOptions(null, null, null, false, null, false, factor, Effort.FAST))
                        .plane(3))
                .mapToDouble(plane -> IntStream.range(1, plane.length)
                        .mapToDouble(i -> Math.abs(plane[i] - plane[i - 1]))
                        .sum())
                .toArray();
        assertTrue(variation[0] > variation[1] && variation[1] > variation[2], Arrays.toString(variation));
    }

    private static Hyperstack sharp(Problem problem, SharpOptions options) {
        return new SharpReconstruction(
                        problem,
                        SharpTuner.choose(problem, options, Progress.NONE).settings())
                .run(Progress.NONE);
    }
}
