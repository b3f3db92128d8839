package dyntomo.kalman;

import dyntomo.linalg.Vectors;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Runs the filter on an excerpt under one setting after another, and keeps what those runs can share. */
final class Likelihood {
    /** Kept rows of information serve variances up to so many times those that they were made for. */
    private static final double HEADROOM = 20;

    private final Problem problem;
    private final Excerpt excerpt;
    private final Map<Integer, Kept> kept = new HashMap<>();
    private @Nullable Basis basis;
    private @Nullable KalmanSettings previous;

    /** Rows for a noise of 1, and the variances up to which they hold. */
    private record Kept(DMatrixRMaj rows, double[] ceiling) {}

    Likelihood(Problem problem, Excerpt excerpt) {
        this.problem = problem;
        this.excerpt = excerpt;
    }

    Fit of(KalmanSettings settings, Runnable beforeFrame) {
        Basis current = basisFor(settings);
        StateModel model = StateModel.of(settings, current, (frame, projector, weights, variances) -> {
            double[] relative = Vectors.scaled(Math.pow(settings.noise(), -2), variances);
            Kept known = kept.get(frame);
            if (known == null || exceeds(relative, known.ceiling)) {
                double[] ceiling = Vectors.scaled(HEADROOM, relative);
                known = new Kept(
                        Information.of(current.modes(), projector, Vectors.map(weights, Math::signum), ceiling),
                        ceiling);
                kept.put(frame, known);
            }
            DMatrixRMaj rows = known.rows.copy();
            CommonOps_DDRM.scale(1 / settings.noise(), rows);
            return rows;
        });
        Start start = excerpt.firstFrame() == 0 ? settings.start() : new Start.FromPrior();
        KalmanFilter filter = new KalmanFilter(model, List.of(Kalman.mean(problem, start, excerpt.row())));
        Fit fit = Fit.NONE;
        for (Frame frame : excerpt.frames()) {
            beforeFrame.run();
            fit = fit.plus(filter.next(List.of(frame)).fit());
        }
        return fit;
    }

    private Basis basisFor(KalmanSettings settings) {
        KalmanSettings before = previous;
        previous = settings;
        boolean sameRank = before != null && before.rank() == settings.rank();
        if (basis != null
                && before != null
                && sameRank
                && before.prior() == settings.prior()
                && before.length() == settings.length()) {
            return basis;
        }
        // Cosine modes depend on the rank alone.
        if (before == null || !sameRank || before.prior() == Prior.GAUSSIAN || settings.prior() == Prior.GAUSSIAN) {
            kept.clear();
        }
        basis = Basis.of(settings.prior(), problem.grid().size(), settings.rank(), settings.length());
        return basis;
    }

    private static boolean exceeds(double[] values, double[] limits) {
        return IntStream.range(0, values.length).anyMatch(i -> values[i] > limits[i]);
    }
}
