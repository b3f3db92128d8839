package dyntomo.kalman;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Table;
import dyntomo.base.Threads;
import dyntomo.linalg.Dense;
import dyntomo.linalg.NotPositiveDefiniteException;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Filters or smooths a whole scan. {@link KalmanTuner} chooses the settings. */
public final class Kalman {
    /** So many covariances are alive at once in the costliest step. */
    private static final int WORKING_MATRICES = 12;

    /** The largest rank whose covariance fits in one Java array. */
    private static final int HIGHEST_RANK = 46_000;

    private final Problem problem;
    private final KalmanSettings settings;

    /**
     * What a run gives.
     *
     * @param uncertainty each pixel's standard deviation, if it was asked for
     * @param figures works out {@link #passes}
     */
    public record Result(Movie movie, @Nullable Movie uncertainty, Supplier<Table> figures) {
        /** The smoother's figures, a row for each pass. For a plain pass, this projects every frame of the movie. */
        public Table passes() {
            return figures.get();
        }
    }

    @FunctionalInterface
    private interface Method {
        void run(Sweep sweep, Sweep.@Nullable Listener listener, List<Supplier<double[]>> passes, Progress progress);
    }

    public Kalman(Problem problem, KalmanSettings settings) {
        requireFeasible(problem, settings.rank(), settings.start());
        this.problem = problem.withSharedWeights();
        this.settings = settings;
    }

    /** Each frame from the frames up to it. */
    public Movie filter(Progress progress) {
        return filter(null, false, progress).movie();
    }

    /**
     * Each frame from the frames up to it.
     *
     * @param flowStart the frame, from 1, from which on optical flow predicts; null for never
     */
    public Result filter(@Nullable Integer flowStart, boolean withUncertainty, Progress progress) {
        Require.within("flow_start", flowStart, 3, Integer.MAX_VALUE);
        return run(
                flowStart != null,
                withUncertainty,
                progress,
                (sweep, listener, table, part) ->
                        (flowStart == null ? sweep : OnlineFlow.predicting(sweep, flowStart)).filter(listener, part));
    }

    /** Each frame from all frames. */
    public Movie smooth(Progress progress) {
        return smooth(Learning.NONE, false, progress).movie();
    }

    /** Each frame from all frames, in passes that learn. What was left out of the learning must have been chosen. */
    public Result smooth(Learning learning, boolean withUncertainty, Progress progress) {
        if (learning.learns()) {
            Memory.require(
                    Lessons.BYTES_PER_PIXEL * problem.resultShape().bytes() / Float.BYTES / problem.rows(), "size");
        }
        return run(
                learning.learns(),
                withUncertainty,
                progress,
                (sweep, listener, table, part) -> new Passes(learning, table, part).run(sweep, listener));
    }

    /** Chooses the zeta and patch that were left out. */
    public Learning complete(Learning learning, Progress progress) {
        return DmdTuner.complete(problem, settings, learning, progress);
    }

    /** Refuses a job that cannot run, before any work is spent on it. */
    static void requireFeasible(Problem problem, int rank, Start start) {
        int size = problem.grid().size();
        double pixels = problem.grid().pixels();
        double doubles = WORKING_MATRICES * Math.pow(rank, 2) + 4 * pixels * (problem.rows() + 2);
        Memory.require(Double.BYTES * doubles, "rank or size");
        Require.within("rank", rank, 1, Math.min(pixels, HIGHEST_RANK));
        if (start instanceof Start.FromImage given) {
            Shape shape = given.image().shape();
            if (shape.width() != size || shape.height() != size) {
                throw new BadInputException("The start image is " + shape.width() + " x " + shape.height()
                        + ", but the result is " + size + " x " + size + ". Scale the image, or set size.");
            }
        }
    }

    /** The prior's mean. Of a movie, the first frame is taken. */
    static double[] mean(Problem problem, Start start, int row) {
        if (start instanceof Start.FromImage given) {
            float[] plane = given.image().plane(given.image().shape().slices() == problem.rows() ? row : 0);
            return Vectors.map(Vectors.toDoubles(plane), value -> Double.isFinite(value) ? value : 0);
        }
        return new double[problem.grid().pixels()];
    }

    /** Rows that learn cannot share their covariances. */
    private Result run(boolean rowsLearn, boolean withUncertainty, Progress progress, Method method) {
        Movie movie = Movie.ofAnySize(problem.resultShape());
        Movie uncertainty = withUncertainty ? Movie.ofAnySize(problem.resultShape()) : null;
        List<Supplier<double[]>> passes = new ArrayList<>();
        StateModel model =
                Dense.whileLoading(() -> StateModel.of(settings, problem.grid().size()));
        List<List<Integer>> groups = rowsLearn
                ? IntStream.range(0, problem.rows()).mapToObj(List::of).toList()
                : problem.rowsByMissingRays();
        try {
            for (int group = 0; group < groups.size(); group++) {
                List<Integer> rows = groups.get(group);
                Progress part = progress.step(group, groups.size());
                List<double[]> means = rows.stream()
                        .map(row -> mean(problem, settings.start(), row))
                        .toList();
                Sweep sweep = new Sweep(problem, rows, model, means, movie);
                if (settings.start() instanceof Start.FromSmoother) {
                    sweep.smooth(null, part.step(0, 2));
                    Sweep first = sweep;
                    sweep = new Sweep(
                            problem, rows, model, Threads.map(rows.size(), row -> first.image(row, 0)), movie);
                    part = part.step(1, 2);
                }
                method.run(sweep, uncertainty == null ? null : new Uncertainty(sweep, uncertainty), passes, part);
            }
        } catch (NotPositiveDefiniteException lost) {
            throw new BadInputException(
                    "noise is too small beside sigma and model_noise to compute with. Raise it, or leave all three "
                            + "out so that they are chosen.",
                    lost);
        }
        for (int index = 0; settings.clipResult() && index < movie.shape().planes(); index++) {
            movie.setPlane(index, model.result(Vectors.toDoubles(movie.plane(index))));
        }
        return new Result(movie, uncertainty, () -> Passes.table(passes));
    }
}
