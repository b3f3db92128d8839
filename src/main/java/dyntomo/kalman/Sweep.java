package dyntomo.kalman;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The filter's pass through a scan, and the way back by the Rauch-Tung-Striebel smoother in the reduced form of
 * Hakkarainen et al. (see {@link KalmanFilter}). It covers detector rows that miss the same measurements.
 *
 * @param means the prior's mean for each row
 * @param movie receives the images
 */
record Sweep(Problem problem, List<Integer> rows, StateModel model, List<double[]> means, Movie movie) {
    /** The smoother keeps so many covariances, or as many as fill so many bytes if that is more. */
    private static final int KEPT_MATRICES = 100;

    private static final double KEPT_BYTES = 128e6;

    /** Receives each frame's covariance, after its images are in the movie. */
    @FunctionalInterface
    interface Listener {
        /**
         * Meets one frame.
         *
         * @param lagged from the smoother, the covariance of the next frame's coefficients with this one's
         */
        void accept(int frame, DMatrixRMaj covariance, @Nullable DMatrixRMaj lagged);
    }

    Sweep with(StateModel other) {
        return new Sweep(problem, rows, other, means, movie);
    }

    /** The same for other measurements of this one row, into a movie of its own. */
    Sweep on(List<Frame> frames) {
        Problem other = Problem.of(frames, problem.grid());
        return new Sweep(other, List.of(0), model, means, Movie.ofAnySize(other.resultShape()));
    }

    /** The movie's image of one of these rows, as the user will get it. It is a new array. */
    float[] result(int row, int frame) {
        return model.result(image(row, frame));
    }

    /** Every frame of the first row, as the user will get it. */
    List<float[]> results() {
        return IntStream.range(0, problem.frames())
                .mapToObj(frame -> result(0, frame))
                .toList();
    }

    void filter(@Nullable Listener listener, Progress progress) {
        forward(KalmanFilter::next, progress, (estimate, frame) -> {
            if (listener != null) {
                listener.accept(frame, estimate.covariance(), null);
            }
        });
    }

    /** Covariances cost several times as much as images, so they are smoothed only for a listener. */
    void smooth(@Nullable Listener listener, Progress progress) {
        double bytes = Math.pow(model.modes().rank(), 2) * Double.BYTES;
        double room = Math.min(Math.max(KEPT_MATRICES * bytes, KEPT_BYTES), 0.5 * Memory.free());
        smooth(listener, (int) (room / bytes), progress);
    }

    /** Keeps at most so many matrices, but always one prediction. */
    void smooth(@Nullable Listener listener, int matrices, Progress progress) {
        int last = problem.frames() - 1;
        Progress back = progress.part(0.6, 1);
        AtomicInteger done = new AtomicInteger();
        Checkpoints<Transition.Prediction> predictions =
                new Checkpoints<>(last, first -> matrices / first.matrices(), (frame, prediction) -> {
                    back.update("Smoothing", done.doubleValue() / last);
                    Frame pattern = problem.frame(rows.subList(0, 1), frame).get(0);
                    StateModel.Update update =
                            model.update(frame, pattern, model.transitions().apply(frame), prediction.covariance());
                    return model.transitions().apply(frame + 1).predict(update.covariance());
                });
        DMatrixRMaj covariance = forward(KalmanFilter::nextWithPrediction, progress.part(0, 0.6), (estimate, frame) -> {
            if (estimate.prediction() != null) {
                predictions.offer(frame, estimate.prediction());
            }
        });
        if (listener != null) {
            listener.accept(last, covariance, null);
        }
        for (int frame = last; frame > 0; frame--) {
            back.update("Smoothing", (double) done.getAndIncrement() / last);
            Transition.Prediction prediction = predictions.take(frame);
            correct(frame, prediction);
            if (listener != null) {
                // C_(k-1) = Z + J C_k J'
                Transition.Backward backward = prediction.backward();
                DMatrixRMaj lagged = Dense.product(Block.of(covariance), Block.transposeOf(backward.gain()));
                covariance = backward.covariance();
                Dense.addSymmetricProduct(1, Block.of(backward.gain()), Block.of(lagged), covariance);
                listener.accept(frame - 1, covariance, lagged);
            }
        }
    }

    /** The movie's image of one of these rows. */
    double[] image(int row, int frame) {
        return Vectors.toDoubles(movie.plane(movie.shape().plane(rows.get(row), frame)));
    }

    private DMatrixRMaj forward(
            BiFunction<KalmanFilter, List<Frame>, KalmanFilter.Estimate> step,
            Progress progress,
            ObjIntConsumer<KalmanFilter.Estimate> visitor) {
        KalmanFilter filter = new KalmanFilter(model, means);
        for (int frame = 0; ; frame++) {
            progress.update("Filtering", (double) frame / problem.frames());
            KalmanFilter.Estimate estimate = step.apply(filter, problem.frame(rows, frame));
            for (int row = 0; row < rows.size(); row++) {
                store(row, frame, estimate.images().get(row));
            }
            visitor.accept(estimate, frame);
            if (frame == problem.frames() - 1) {
                return estimate.covariance();
            }
        }
    }

    /** Turns the filtered images before a frame into smoothed ones. */
    private void correct(int frame, Transition.Prediction prediction) {
        Motion motion = model.transitions().apply(frame).motion();
        DMatrixRMaj corrections = prediction.corrections(Threads.map(
                rows.size(), row -> Vectors.minus(image(row, frame), motion.apply(image(row, frame - 1)))));
        Threads.forEach(rows.size(), row -> {
            double[] image = image(row, frame - 1);
            model.modes().addTo(image, Dense.row(corrections, row));
            store(row, frame - 1, image);
        });
    }

    void store(int row, int frame, double[] image) {
        movie.setPlane(movie.shape().plane(rows.get(row), frame), Vectors.toFloats(image));
    }
}
