package dyntomo.kalman;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Precision;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Movie;
import dyntomo.simulate.Phantom;
import java.util.Arrays;
import java.util.Random;
import net.imglib2.parallel.Parallelization;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Single precision is used only where it does no harm. */
class RoundingTest {
    private static final int RANK = 240;

    private final Random random = new Random(5);

    @Test
    void aGainInSinglePrecisionSolvesTheNormalEquations() {
        // Each row is measured about 2000 times as exactly as it was predicted.
        SimpleMatrix rows = SimpleMatrix.random_DDRM(170, RANK, -5, 5, random);
        SimpleMatrix pulls = SimpleMatrix.random_DDRM(2, RANK, -1, 1, random)
                .mult(rows.transpose())
                .mult(rows);
        SimpleMatrix root = SimpleMatrix.random_DDRM(RANK, RANK, -0.08, 0.08, random);
        SimpleMatrix predicted =
                root.mult(root.transpose()).plus(SimpleMatrix.identity(RANK).scale(0.5));
        SimpleMatrix expected = predicted
                .invert()
                .plus(rows.transpose().mult(rows))
                .solve(pulls.transpose())
                .transpose();
        Gain gain = new Gain(rows.getDDRM(), predicted.copy().getDDRM(), Precision.SINGLE);
        SimpleMatrix changes = SimpleMatrix.wrap(gain.changes(pulls.getDDRM()));
        assertEquals(0, changes.minus(expected).normF() / expected.normF(), 3e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 0.1, SINGLE",
        "100, 1, 0.1, DOUBLE",
        "1, 1, 1e-6, DOUBLE",
        "1e10, 1e-20, 1e-21, DOUBLE",
        "1e-10, 1e20, 1e19, DOUBLE"
    })
    void exactRaysAStillObjectAndExtremeUnitsNeedDoubles(
            double entry, double variance, double floor, Precision expected) {
        DMatrixRMaj rows = new DMatrixRMaj(7, RANK);
        Arrays.fill(rows.data, 6 * RANK, 7 * RANK, entry);
        assertEquals(expected, Rounding.affordable(rows, Vectors.filled(RANK, variance), Vectors.filled(RANK, floor)));
    }

    @Test
    void aFilterInSinglePrecisionIsTheTextbooksOnAnyNumberOfThreads() {
        int size = 15;
        Problem problem = Problem.of(Fixtures.scanOf(Phantom.HEART, size, 5, 3).scan(), new Grid(size, 1));
        SimpleMatrix identity = SimpleMatrix.identity(size * size);
        TextbookKalman expected = new TextbookKalman(
                problem.row(0),
                TextbookKalman.squaredExponential(size, 0.8, 1.1),
                identity,
                identity.scale(0.04),
                ray -> 0.09,
                identity.scale(0));
        Kalman kalman = new Kalman(
                problem,
                new KalmanSettings(
                        size * size, Prior.GAUSSIAN, 0.8, 1.1, 0.2, 0.3, false, false, 0, new Start.FromPrior()));
        TextbookKalman.assertImages(expected.filtered, kalman.filter(Progress.NONE));
        Movie smoothed = Parallelization.runWithNumThreads(2, () -> kalman.smooth(Progress.NONE));
        TextbookKalman.assertImages(expected.smoothed, smoothed);
        Fixtures.assertSamePixels(smoothed, Parallelization.runSingleThreaded(() -> kalman.smooth(Progress.NONE)));
    }
}
