package dyntomo.reconstruct;

import dyntomo.base.Progress;
import dyntomo.kalman.Kalman;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.Start;
import dyntomo.parts.Job;
import dyntomo.parts.Piece;
import dyntomo.parts.Span;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The Kalman methods as jobs. A part is a run of detector rows, as each frame depends on all before it. */
public final class KalmanJob {
    /** The rows of a part share their gains, and have about so many pixels together. */
    private static final int PIXELS_IN_PART = 1 << 23;

    private KalmanJob() {}

    /**
     * Runs the filter or the smoother on each part.
     *
     * @param rowsLearn whether each row learns a model of its own, so that rows share nothing
     * @param withTable whether the smoother's figures are kept
     */
    public static Job of(
            Problem problem,
            KalmanSettings settings,
            boolean rowsLearn,
            boolean withTable,
            BiFunction<Kalman, Progress, Kalman.Result> method) {
        int rows = rowsLearn ? 1 : Math.max(4, PIXELS_IN_PART / problem.grid().pixels());
        return new Job(Tiling.byRows(problem.resultShape(), rows), (part, progress) -> {
            Kalman.Result result =
                    method.apply(new Kalman(part.of(problem), forRows(settings, part.rows(), problem)), progress);
            return new Piece(
                    Stream.<Hyperstack>concat(Stream.of(result.movie()), Stream.ofNullable(result.uncertainty()))
                            .toList(),
                    withTable ? result.passes().plus("row", part.rows().from()) : null);
        });
    }

    /** A start image with a plane for each row is cut as the scan is. */
    private static KalmanSettings forRows(KalmanSettings all, Span rows, Problem problem) {
        if (!(all.start() instanceof Start.FromImage given)) {
            return all;
        }
        Shape shape = given.image().shape();
        Hyperstack planes = Hyperstack.of(
                new Shape(shape.width(), shape.height(), rows.length(), 1),
                row -> given.image().plane(shape.slices() == problem.rows() ? rows.from() + row : 0));
        return all.withStart(new Start.FromImage(planes));
    }
}
