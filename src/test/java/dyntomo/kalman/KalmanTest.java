package dyntomo.kalman;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Problem;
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
import java.util.Random;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;

/** The paper's claims, and the choice of settings. */
class KalmanTest {
    private static final KalmanOptions OPTIONS = KalmanOptions.ofRank(200);

    private final Simulation heart = Fixtures.scanOf(Phantom.HEART, 32, 16, 4);

    @Test
    void theSmootherBeatsTheFilter() {
        Kalman kalman = tuned(Fixtures.problemOf(heart));
        assertTrue(Fixtures.error(kalman.smooth(Progress.NONE), heart.truth())
                < 0.9 * Fixtures.error(kalman.filter(Progress.NONE), heart.truth()));
    }

    @Test
    void turningViewsBeatFixedOnes() {
        Simulation fixed = Fixtures.scanOf(Phantom.HEART, 32, 16, Angles.turning(4, 16, 180, 0));
        assertTrue(Fixtures.error(smoothed(Fixtures.problemOf(heart)), heart.truth())
                < 0.8 * Fixtures.error(smoothed(Fixtures.problemOf(fixed)), heart.truth()));
    }

    @Test
    void unitsDoNotMatter() {
        Hyperstack faint = Fixtures.scaled(1e-4, heart.scan().sinograms());
        Geometry small = heart.scan().geometry().withDetector(new Detector(48, 0.03));
        Movie result = smoothed(Problem.of(new Scan(faint, small), new Grid(32, 0.03)));
        Hyperstack back = Fixtures.scaled(0.03 / 1e-4, result);
        assertEquals(0, Fixtures.error(back, smoothed(Fixtures.problemOf(heart))), 2e-3);
    }

    @Test
    void threadsDoNotMatter() {
        Problem problem = Fixtures.problemOf(heart);
        Fixtures.assertSamePixels(
                Parallelization.runSingleThreaded(() -> smoothed(problem)),
                Parallelization.runWithNumThreads(3, () -> smoothed(problem)));
    }

    @Test
    void theDeviationsOfDataDrawnFromTheModelAreFound() {
        Random random = new Random(2);
        Basis basis = Basis.of(Prior.POWER_LAW, 16, 256, 1);
        Movie truth = new Movie(new Shape(16, 16, 1, 12));
        double[] image = new double[256];
        for (int frame = 0; frame < 12; frame++) {
            double[] variances =
                    frame == 0 ? Vectors.scaled(4, basis.variances()) : Vectors.scaled(0.09, basis.changeVariances());
            basis.modes().addTo(image, Vectors.map(variances, variance -> Math.sqrt(variance) * random.nextGaussian()));
            truth.setPlane(frame, Vectors.toFloats(image));
        }
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(24, 1), Angles.golden(5, 12, 180));
        Movie values = Movie.copyOf(
                Simulation.of(truth, 1, geometry, Progress.NONE).scan().sinograms());
        for (int frame = 0; frame < 12; frame++) {
            values.setPlane(
                    frame,
                    Vectors.toFloats(Vectors.map(
                            Vectors.toDoubles(values.plane(frame)), value -> value + 0.5 * random.nextGaussian())));
        }
        KalmanSettings found = KalmanTuner.choose(
                Problem.of(new Scan(values, geometry), new Grid(16, 1)), KalmanOptions.ofRank(256), Progress.NONE);
        assertEquals(Prior.POWER_LAW, found.prior());
        assertEquals(2, found.sigma(), 0.4);
        assertEquals(0.3, found.modelNoise(), 0.05);
        assertEquals(0.5, found.noise(), 0.05);
        assertFalse(found.nonnegative() || found.clipResult(), "The object has negative parts");
    }

    @Test
    void eachDetectorRowComesOutAsIfAloneWhateverItMisses() {
        Hyperstack one = heart.scan().sinograms();
        Movie three = new Movie(new Shape(48, 4, 3, 16));
        IntStream.range(0, 48)
                .forEach(index -> three.setPlane(
                        index, Fixtures.scaled(1 + index % 3, one).plane(index / 3)));
        three.plane(7)[20] = Float.NaN;
        Problem together = Problem.of(new Scan(three, heart.scan().geometry()), new Grid(32, 1));
        KalmanSettings settings = KalmanTuner.choose(together, OPTIONS, Progress.NONE);
        Movie all = new Kalman(together, settings).smooth(Progress.NONE);
        for (int row : new int[] {0, 1, 2}) {
            Scan alone = new Scan(
                    Hyperstack.of(one.shape(), frame -> three.plane(3 * frame + row)),
                    heart.scan().geometry());
            Movie expected = new Kalman(Problem.of(alone, new Grid(32, 1)), settings).smooth(Progress.NONE);
            assertEquals(
                    0,
                    Fixtures.error(Hyperstack.of(expected.shape(), frame -> all.plane(3 * frame + row)), expected),
                    1e-5);
        }
    }

    @Test
    void anEmptyScanGivesAnEmptyMovie() {
        Scan empty = new Scan(new Movie(heart.scan().shape()), heart.scan().geometry());
        Movie result = smoothed(Problem.of(empty, new Grid(32, 1)));
        Fixtures.assertSamePixels(new Movie(result.shape()), result);
    }

    private static Kalman tuned(Problem problem) {
        return new Kalman(problem, KalmanTuner.choose(problem, OPTIONS, Progress.NONE));
    }

    private static Movie smoothed(Problem problem) {
        return tuned(problem).smooth(Progress.NONE);
    }
}
