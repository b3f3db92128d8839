package dyntomo.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.motion.Motion;
import dyntomo.motion.Warp;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** At full rank the reduced methods are the textbook's. */
class ExactnessTest {
    private static final int SIZE = 7;
    private static final int PIXELS = SIZE * SIZE;
    private static final int FRAMES = 9;
    private static final SimpleMatrix IDENTITY = SimpleMatrix.identity(PIXELS);
    private static final SimpleMatrix ZERO = IDENTITY.scale(0);
    private static final SimpleMatrix PRIOR = TextbookKalman.squaredExponential(SIZE, 0.8, 1.1);

    private final Problem problem = problemWithGaps();

    @Test
    void filterAndSmootherMatch() {
        TextbookKalman expected = plain(ZERO);
        Kalman kalman = new Kalman(problem, settings(0, new Start.FromPrior()));
        TextbookKalman.assertImages(expected.filtered, kalman.filter(Progress.NONE));
        TextbookKalman.assertImages(expected.smoothed, kalman.smooth(Progress.NONE));
    }

    @Test
    void theRidgeAddsToThePrecisionOfThePriorsCoefficients() {
        TextbookKalman.assertImages(
                plain(PRIOR.invert().scale(0.5)).filtered,
                new Kalman(problem, settings(0.5, new Start.FromPrior())).filter(Progress.NONE));
    }

    @Test
    void theLikelihoodMatches() {
        Fit fit = new Likelihood(problem, Excerpt.of(problem, FRAMES)).of(settings(0, new Start.FromPrior()), () -> {});
        assertEquals(plain(ZERO).cost / fit.count(), fit.cost(1), 1e-5);
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void motionAndUnevenNoiseMatchWithTheirCovariances(boolean inPixels, boolean moves) {
        Random random = new Random(8);
        StateModel plain = StateModel.of(settings(0, new Start.FromPrior()), SIZE);
        SimpleMatrix modes = TextbookKalman.matrix(plain.modes());
        SimpleMatrix shuffle = SimpleMatrix.random_DDRM(PIXELS, PIXELS, -0.1, 0.1, random);
        SimpleMatrix matrix = moves ? IDENTITY.scale(0.8).plus(shuffle) : IDENTITY;
        Motion motion = moves ? TextbookKalman.motion(matrix) : Motion.NONE;
        double[] variances = random.doubles(PIXELS, 0.01, 0.2).toArray();
        Transition transition = inPixels
                ? new PixelTransition(plain.modes(), motion, Vectors.map(variances, variance -> 1 / variance))
                : new ModalTransition(plain.modes(), motion, variances);
        SimpleMatrix change = SimpleMatrix.diag(variances);
        IntToDoubleFunction noise = ray -> 0.05 + 0.01 * (ray % 7);
        TextbookKalman expected = new TextbookKalman(
                problem.row(0),
                PRIOR,
                matrix,
                inPixels ? change : modes.mult(change).mult(modes.transpose()),
                noise,
                ZERO);

        Sweep sweep = sweep(plain.with(frame -> transition, frame -> noise));
        Set<Integer> seen = new HashSet<>();
        sweep.smooth(
                (frame, covariance, lagged) -> {
                    seen.add(frame);
                    SimpleMatrix wanted = expected.smoothedCovariances.get(frame);
                    assertTrue(wanted.isIdentical(
                            modes.mult(SimpleMatrix.wrap(covariance)).mult(modes.transpose()), 1e-4));
                    assertArrayEquals(
                            wanted.diag().getDDRM().data, plain.modes().pixelVariances(covariance), 1e-4);
                },
                Progress.NONE);
        assertEquals(FRAMES, seen.size());
        TextbookKalman.assertImages(expected.smoothed, sweep.movie());
    }

    @Test
    void theLagOneCovarianceAndTheExpectedChangeAreThoseOfTheJointPosterior() {
        Random random = new Random(4);
        Flow flow = new Flow(
                SIZE,
                Vectors.toFloats(random.doubles(PIXELS, -1, 1).toArray()),
                Vectors.toFloats(random.doubles(PIXELS, -1, 1).toArray()));
        Motion warp = new Warp(flow);
        SimpleMatrix motion = SimpleMatrix.wrap(Dense.ofRows(
                        PIXELS,
                        PIXELS,
                        pixel -> warp.apply(IDENTITY.getRow(pixel).getDDRM().data)))
                .transpose();
        SimpleMatrix joint = jointPrecision(motion).invert();
        StateModel plain = StateModel.of(settings(0, new Start.FromPrior()), SIZE);
        SimpleMatrix modes = TextbookKalman.matrix(plain.modes());
        Transition transition = StateModel.transition(plain.settings(), plain.basis(), warp);
        Map<Integer, DMatrixRMaj> covariances = new HashMap<>();
        sweep(plain.with(frame -> transition, plain.noises()))
                .smooth(
                        (frame, covariance, lagged) -> {
                            covariances.put(frame, covariance);
                            if (lagged != null) {
                                SimpleMatrix pair = joint.extractMatrix(
                                        frame * PIXELS, (frame + 2) * PIXELS, frame * PIXELS, (frame + 2) * PIXELS);
                                assertTrue(pair.extractMatrix(PIXELS, 2 * PIXELS, 0, PIXELS)
                                        .isIdentical(
                                                modes.mult(SimpleMatrix.wrap(lagged))
                                                        .mult(modes.transpose()),
                                                1e-4));
                                SimpleMatrix change = motion.negative().concatColumns(IDENTITY);
                                assertArrayEquals(
                                        change.mult(pair)
                                                .mult(change.transpose())
                                                .diag()
                                                .getDDRM()
                                                .data,
                                        ExpectedErrors.ofChange(
                                                plain.modes(), warp, covariance, covariances.get(frame + 1), lagged),
                                        1e-4);
                            }
                        },
                        Progress.NONE);
        assertEquals(FRAMES, covariances.size());
    }

    /** Of all frames at once. */
    private SimpleMatrix jointPrecision(SimpleMatrix motion) {
        SimpleMatrix precision = new SimpleMatrix(FRAMES * PIXELS, FRAMES * PIXELS);
        precision.insertIntoThis(0, 0, PRIOR.invert());
        for (int index = 0; index < FRAMES; index++) {
            Frame frame = problem.row(0).get(index);
            int[] rays = IntStream.range(0, frame.values().length)
                    .filter(frame::isMeasured)
                    .toArray();
            SimpleMatrix terms = new SimpleMatrix(PIXELS + rays.length, FRAMES * PIXELS);
            if (index > 0) {
                terms.insertIntoThis(
                        0,
                        (index - 1) * PIXELS,
                        motion.negative().concatColumns(IDENTITY).divide(0.2));
            }
            if (rays.length > 0) {
                terms.insertIntoThis(
                        PIXELS,
                        index * PIXELS,
                        TextbookKalman.matrix(frame.projector(), rays).divide(0.3));
            }
            precision = precision.plus(terms.transpose().mult(terms));
        }
        return precision;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void checkpointsChangeNothing(int capacity) {
        StateModel model = StateModel.of(settings(0.1, new Start.FromPrior()), SIZE);
        Sweep roomy = sweep(model);
        Sweep tight = sweep(model);
        roomy.smooth(null, 100, Progress.NONE);
        tight.smooth(null, capacity, Progress.NONE);
        Fixtures.assertSamePixels(roomy.movie(), tight.movie());
    }

    @Test
    void theTikhonovStartSolvesTheNormalEquations() {
        Frame frame = problem.row(0).get(0);
        SimpleMatrix matrix = TextbookKalman.matrix(
                frame.projector(), IntStream.range(0, frame.values().length).toArray());
        SimpleMatrix expected = matrix.transpose()
                .mult(matrix)
                .plus(IDENTITY.scale(4))
                .solve(matrix.transpose().mult(new SimpleMatrix(Vectors.toDoubles(frame.values()))));
        TextbookKalman.assertImages(
                List.of(expected), new Kalman(problem, settings(0, new Start.FromTikhonov(2.0))).filter(Progress.NONE));
    }

    @Test
    void theSmoothedStartIsAStartFromTheSmoothersFirstFrame() {
        Movie first = new Kalman(problem, settings(0, new Start.FromPrior())).smooth(Progress.NONE);
        Movie fromImage = new Kalman(problem, settings(0, new Start.FromImage(first))).filter(Progress.NONE);
        Fixtures.assertSamePixels(
                fromImage, new Kalman(problem, settings(0, new Start.FromSmoother())).filter(Progress.NONE));
        assertNotEquals((float) plain(ZERO).filtered.get(0).get(24), fromImage.plane(0)[24], 1e-3f);
    }

    @Test
    void theMaternSpectrumGivesTheMaternCorrelation() {
        Basis basis = Basis.of(Prior.MATERN, 48, 48 * 48, 4);
        double[] point = new double[48 * 48];
        point[24 * 48 + 24] = 1;
        double[] covariances = new double[point.length];
        basis.modes()
                .addTo(
                        covariances,
                        Vectors.times(basis.variances(), basis.modes().coefficients(point)));
        for (int distance = 1; distance < 10; distance++) {
            double scaled = Math.sqrt(3) * distance / 4;
            assertEquals(
                    (1 + scaled) * Math.exp(-scaled),
                    covariances[24 * 48 + 24 + distance] / covariances[24 * 48 + 24],
                    0.01);
        }
    }

    private Sweep sweep(StateModel model) {
        return new Sweep(problem, List.of(0), model, List.of(new double[PIXELS]), new Movie(problem.resultShape()));
    }

    private TextbookKalman plain(SimpleMatrix ridge) {
        return new TextbookKalman(problem.row(0), PRIOR, IDENTITY, IDENTITY.scale(0.04), ray -> 0.09, ridge);
    }

    private static KalmanSettings settings(double ridge, Start start) {
        return new KalmanSettings(PIXELS, Prior.GAUSSIAN, 0.8, 1.1, 0.2, 0.3, false, false, ridge, start);
    }

    /** One frame is lost, and another has dead bins. */
    private static Problem problemWithGaps() {
        Scan scan = Fixtures.scanOf(Phantom.HEART, SIZE, FRAMES, 3).scan();
        Movie values = Movie.copyOf(scan.sinograms());
        Arrays.fill(values.plane(2), Float.NaN);
        values.plane(4)[5] = Float.NaN;
        values.plane(4)[14] = Float.POSITIVE_INFINITY;
        return Problem.of(new Scan(values, scan.geometry()), new Grid(SIZE, 1));
    }
}
