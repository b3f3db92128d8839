package dyntomo.kalman;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.linalg.NotPositiveDefiniteException;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.FrameByFrame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import dyntomo.variational.Tikhonov;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The reduced Bayes and reduced Tikhonov estimates of single frames, equations (13) to (15) of J. Hakkarainen, Z.
 * Purisha, A. Solonen and S. Siltanen, "Undersampled dynamic X-ray tomography with dimension reduction Kalman filter"
 * (2018). Each is the first frame of a filter, and {@link KalmanSettings#start} says which.
 */
public final class ReducedEstimate {
    private ReducedEstimate() {}

    /** Chooses what was left out by the marginal likelihood of the frame with the most signal. */
    public static KalmanSettings choose(Problem problem, KalmanOptions given, Progress progress) {
        Kalman.requireFeasible(problem, Objects.requireNonNullElse(given.rank(), 1), given.start());
        Problem sample = FrameByFrame.sample(problem);
        KalmanSettings likeliest = KalmanTuner.choose(sample, given, progress);
        boolean gammaIsFree = given.start().equals(new Start.FromTikhonov(null)) && given.sigma() == null;
        if (!gammaIsFree || 2L * likeliest.rank() < problem.grid().pixels()) {
            return likeliest;
        }
        // A nearly complete basis holds nothing back, and the likelihood of a white prior takes the error of the pixel
        // model for detail. The estimate is then close to Tikhonov's own, so it takes that weight.
        return likeliest.withStart(new Start.FromTikhonov(new Tikhonov(sample).chooseGamma(progress)));
    }

    /** Adds the keys that repeat these estimates. */
    public static void addTo(Report report, KalmanSettings settings) {
        Report all = new Report();
        settings.addTo(all);
        for (String key : List.of("rank", "prior", "sigma", "length", "noise", "gamma")) {
            report.put(key, all.entries().get(key));
        }
    }

    public static Movie solve(Problem measured, KalmanSettings settings, Progress progress) {
        Problem problem = measured.withSharedWeights();
        Kalman.requireFeasible(problem, settings.rank(), settings.start());
        Movie movie = Movie.ofAnySize(problem.resultShape());
        StateModel model = StateModel.of(settings, problem.grid().size());
        int done = 0;
        for (List<Integer> rows : problem.rowsByMissingRays()) {
            List<double[]> means =
                    Collections.nCopies(rows.size(), new double[problem.grid().pixels()]);
            for (int frame = 0; frame < problem.frames(); frame++, done += rows.size()) {
                progress.update("Solving", (double) done / movie.shape().planes());
                List<double[]> images = estimate(new KalmanFilter(model, means), problem.frame(rows, frame));
                for (int row = 0; row < rows.size(); row++) {
                    movie.setPlane(movie.shape().plane(rows.get(row), frame), Vectors.toFloats(images.get(row)));
                }
            }
        }
        return movie;
    }

    private static List<double[]> estimate(KalmanFilter filter, List<Frame> rows) {
        try {
            return filter.next(rows).images();
        } catch (NotPositiveDefiniteException lost) {
            throw new BadInputException(
                    "gamma, or noise beside sigma, is too small to compute with. Raise it, or leave it out.", lost);
        }
    }
}
