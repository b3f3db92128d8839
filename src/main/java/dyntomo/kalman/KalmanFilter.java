package dyntomo.kalman;

import dyntomo.base.Threads;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The dimension-reduced Kalman filter of J. Hakkarainen, Z. Purisha, A. Solonen and S. Siltanen, "Undersampled dynamic
 * X-ray tomography with dimension reduction Kalman filter" (2018). It follows several detector rows at once, which
 * share one covariance and so must miss the same measurements.
 */
final class KalmanFilter {
    private final StateModel model;
    private List<double[]> images;
    private @Nullable DMatrixRMaj covariance;
    private int index;

    /**
     * One filtered frame. Nothing in it changes later.
     *
     * @param images one for each row
     * @param prediction what led to this frame, unless it is the first
     * @param fit of the first row
     */
    record Estimate(
            List<double[]> images, DMatrixRMaj covariance, Transition.@Nullable Prediction prediction, Fit fit) {}

    /** Starts from the prior's mean for each row. */
    KalmanFilter(StateModel model, List<double[]> means) {
        this.model = model;
        images = means;
    }

    Estimate next(List<Frame> rows) {
        Transition transition = covariance == null ? null : model.transitions().apply(index);
        Transition.Prediction prediction =
                transition == null || covariance == null ? null : transition.predict(covariance);
        Motion motion = transition == null ? Motion.NONE : transition.motion();
        StateModel.Update update = model.update(index, rows.get(0), prediction);
        List<double[]> estimates = Threads.map(rows.size(), row -> motion.apply(images.get(row)));
        double[] misfits = new double[rows.size()];
        // b = (H U)' R^-1 (y - H x), and the coefficients change by C b.
        DMatrixRMaj pulls = Dense.ofRows(rows.size(), model.modes().rank(), row -> {
            double[] residual = rows.get(row).residual(Vectors.toFloats(estimates.get(row)));
            double[] weighted = Vectors.times(residual, update.weights());
            misfits[row] = Vectors.dot(residual, weighted);
            return model.modes().coefficients(rows.get(row).projector().backProject(weighted));
        });
        DMatrixRMaj changes = Dense.product(pulls, update.gain());
        Threads.forEach(rows.size(), row -> {
            double[] image = estimates.get(row);
            model.modes().addTo(image, Dense.row(changes, row));
            if (model.settings().nonnegative()) {
                Arrays.setAll(image, pixel -> Math.max(0, image[pixel]));
            }
        });
        images = estimates;
        covariance = update.covariance();
        index++;
        double misfit = misfits[0] - Vectors.dot(Dense.row(pulls, 0), Dense.row(changes, 0));
        return new Estimate(
                estimates,
                covariance,
                prediction,
                new Fit(rows.get(0).measuredCount(), update.logDeterminant(), misfit));
    }
}
