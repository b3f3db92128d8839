package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Frame;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Problem;
import dyntomo.projector.Projector;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import dyntomo.variational.Constraints;
import dyntomo.variational.Coupling;
import dyntomo.variational.Weights;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;

class VolumesTest {
    private static final int SIZE = 20;
    private static final Grid GRID = new Grid(SIZE, 1);

    /** A scan and its truth. */
    private record Scene(Problem problem, Hyperstack truth) {
        /** Balls that drift along all three axes, in slices that are so far apart. */
        static Scene of(int slices, int frames, int views, double spacing, int size) {
            Random random = new Random(slices);
            double[][] balls = Stream.generate(() -> random.doubles(4).toArray())
                    .limit((long) (slices * spacing * size * size / 500))
                    .toArray(double[][]::new);
            Hyperstack truth = Movie.copyOf(Hyperstack.of(new Shape(size, size, slices, frames), plane -> {
                double time = plane / slices - frames / 2.0;
                float[] image = new float[size * size];
                for (double[] ball : balls) {
                    double z = spacing * (plane % slices - slices * ball[2]) - 0.8 * time;
                    for (int pixel = 0; Math.abs(z) < 4 && pixel < image.length; pixel++) {
                        double x = pixel % size - size * (0.2 + 0.6 * ball[0]) - 0.3 * time;
                        double y = pixel / size - size * (0.2 + 0.6 * ball[1]);
                        image[pixel] += (float) Numbers.clamp(2.5 + ball[3] - Math.sqrt(x * x + y * y + z * z), 0, 1);
                    }
                }
                return image;
            }));
            Geometry geometry = new Geometry(
                            new ParallelBeam(), new Detector(size * 3 / 2, 1), Angles.golden(views, frames, 180))
                    .withRowPitch(spacing);
            Grid grid = new Grid(size, 1);
            Hyperstack sinograms = Movie.copyOf(Hyperstack.of(truth.shape().withPlane(size * 3 / 2, views), plane -> {
                float[] rays = new JosephProjector(geometry, plane / slices, grid).project(truth.plane(plane));
                for (int ray = 0; ray < rays.length; ray++) {
                    rays[ray] += 0.15f * (float) random.nextGaussian();
                }
                return rays;
            }));
            return new Scene(Problem.of(new Scan(sinograms, geometry), grid), truth);
        }

        SharpSettings settings(SharpOptions options) {
            return SharpTuner.choose(problem, options, Progress.NONE).settings();
        }

        Hyperstack solved(SharpSettings settings) {
            return new SharpReconstruction(problem, settings).run(Progress.NONE);
        }

        /** Of the whole, as some slices are nearly empty. */
        double error(SharpSettings settings) {
            return distance(solved(settings), truth, plane -> true);
        }
    }

    @Test
    void motionAcrossTheRowsIsFollowedAndPays() {
        Scene scene = Scene.of(14, 8, 4, 1, SIZE);
        SharpSettings chosen = scene.settings(SharpOptions.AUTOMATIC);
        assertTrue(chosen.volume() && chosen.motion(), chosen.toString());
        double error = scene.error(chosen);
        assertEquals(0, error, 0.75 * scene.error(scene.settings(options(false, false))));
        assertEquals(
                0,
                error,
                0.85 * scene.error(new SharpSettings(chosen.weights(), false, 0, true, 1, Effort.NORMAL, true)));
        Fixtures.assertSamePixels(
                Parallelization.runSingleThreaded(() -> scene.solved(chosen)),
                Parallelization.runWithNumThreads(3, () -> scene.solved(chosen)));
    }

    @Test
    void rowsThatAreUnrelatedOrFarApartStayPlanes() {
        Scene unrelated = Scene.of(6, 6, 5, 7.5, SIZE);
        Problem close = unrelated.problem.withSliceSpacing(1);
        assertFalse(SharpTuner.choose(close, SharpOptions.AUTOMATIC, Progress.NONE)
                .settings()
                .coupleRows());
        assertTrue(SharpTuner.choose(close, options(true, null), Progress.NONE)
                .settings()
                .volume());
        Problem far = Scene.of(6, 6, 5, 1, SIZE).problem.withSliceSpacing(30);
        assertFalse(SharpTuner.choose(far, SharpOptions.AUTOMATIC, Progress.NONE)
                .settings()
                .volume());
    }

    @Test
    void everySettingOfPlanesKeepsTheRowsPlanes() {
        Scene scene = Scene.of(6, 3, 5, 1, SIZE);
        BiFunction<Boolean, Boolean, Coupling.Kind> kind = (couple, volume) -> scene.settings(
                        new SharpOptions(0.1, 0.2, 0.0, true, 2.0, couple, 1, Effort.NORMAL, volume))
                .coupling();
        assertEquals(Coupling.Kind.NONE, kind.apply(false, null));
        assertEquals(Coupling.Kind.TIED, kind.apply(true, null));
        assertEquals(Coupling.Kind.VOLUME, kind.apply(true, true));
    }

    @Test
    void slicesWithOneListOfAnglesAreAVolumeThatStandsStill() {
        Scene scene = Scene.of(16, 1, 9, 1, SIZE);
        assertEquals(0, scene.error(scene.settings(options(false, true))), 0.25);
        Problem log = Problem.of(Fixtures.scanOf(Phantom.STILL, SIZE, 3, 4).scan(), GRID);
        Problem alongZ =
                new Problem(Hyperstack.of(new Shape(30, 4, 3, 1), log.sinograms()::plane), GRID, log.projectors());
        Fixtures.assertRefused(
                "angles of its own", () -> SharpTuner.choose(alongZ, options(false, true), Progress.NONE));
    }

    @Test
    void slabsOfATallVolumeLeaveNoSeam() {
        Scene scene = Scene.of(40, 5, 4, 1, SIZE);
        SharpSettings settings = new SharpSettings(new Weights(0.3, 0.6, 0), true, 3, true, 1, Effort.NORMAL, true);
        SharpReconstruction method = new SharpReconstruction(scene.problem, settings);
        Tiling whole = method.job().tiling();
        Tiling slabs = new Tiling(whole.shape(), Slabs.slices(40, 0), whole.steps());
        assertTrue(whole.count() == 1 && slabs.count() > 2);
        Hyperstack one = method.run(Progress.NONE);
        Hyperstack joined =
                new Job(slabs, method.job().solver()).run(Progress.NONE).images();
        for (int index = 0; index < 40; index++) {
            int row = index;
            IntPredicate inRow = plane -> plane % 40 == row;
            assertEquals(
                    0,
                    distance(joined, scene.truth, inRow),
                    1.12 * distance(one, scene.truth, inRow) + 0.005,
                    "row " + row);
        }
    }

    @Test
    void theSpacingCountsInPixels() {
        Problem problem = Scene.of(2, 2, 3, 1, SIZE).problem;
        Problem coarse = new Problem(problem.sinograms(), new Grid(SIZE, 4), problem.projectors(), 6);
        assertEquals(1.5, Slabs.coupling(coarse, Coupling.Kind.VOLUME).spacing());
    }

    @Test
    void eachSliceIsJudgedByItsOwnViews() {
        Simulation still = Fixtures.scanOf(Phantom.STILL, SIZE, 3, 5);
        Projector projector = Fixtures.problemOf(still).projectors().apply(0);
        IntFunction<float[]> image =
                factor -> Fixtures.scaled(factor, still.truth()).plane(0);
        List<Frame> frame = IntStream.of(3, 4)
                .mapToObj(factor -> new Frame(projector, projector.project(image.apply(factor))))
                .toList();
        Judge judge = Judge.of(
                new Resolution(List.of(frame, frame), new Grid(SIZE, 1), Coupling.NONE, Constraints.NONE), SIZE);
        // Both slices are off by 1, against a size of sqrt(3^2 + 4^2).
        assertEquals(
                Math.sqrt(2) / 5,
                judge.of(IntStream.of(2, 5, 2, 5).mapToObj(image).toList(), 0).relative(),
                1e-5);
        assertEquals(
                Math.sqrt(5) / 5,
                judge.of(IntStream.of(1, 5, 1, 5).mapToObj(image).toList(), 0).relative(),
                1e-5);
    }

    @Test
    void aSlabsMemoryDoesNotGrowWithTheRowsOrTheFrames() {
        Hyperstack huge = Hyperstack.of(new Shape(300, 5, 2000, 500), plane -> new float[1500]);
        Problem problem = new Problem(huge, new Grid(256, 1), frame -> null);
        assertTrue(Slabs.bytes(problem, Coupling.Kind.VOLUME) < 1.6e9);
    }

    private static SharpOptions options(boolean couple, Boolean volume) {
        return new SharpOptions(null, null, null, null, null, couple, 1, Effort.NORMAL, volume);
    }

    /** The error of some planes, over the size of as many typical ones. */
    private static double distance(Hyperstack result, Hyperstack truth, IntPredicate wanted) {
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
        for (int plane = 0; plane < truth.shape().planes(); plane++) {
            for (int pixel = 0; pixel < truth.shape().planeSize(); pixel++) {
                sizes.accept(Math.pow(truth.plane(plane)[pixel], 2));
                if (wanted.test(plane)) {
                    errors.accept(Math.pow(result.plane(plane)[pixel] - truth.plane(plane)[pixel], 2));
                }
            }
        }
        return Math.sqrt(errors.getAverage() / sizes.getAverage());
    }
}
