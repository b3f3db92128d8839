package dyntomo.kalman;

import dyntomo.base.Threads;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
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
     * One filtered frame. Only its covariance may change later, in {@link #next}.
     *
     * @param images one for each row
     * @param prediction what led to this frame, if it was asked for and this frame is not the first
     * @param fit of the first row
     */
    record Estimate(
            List<double[]> images, DMatrixRMaj covariance, Transition.@Nullable Prediction prediction, Fit fit) {}

    /** Starts from the prior's mean for each row. */
    KalmanFilter(StateModel model, List<double[]> means) {
        this.model = model;
        images = means;
    }

    /** Takes in a frame, and uses the storage of the last covariance again. */
    Estimate next(List<Frame> rows) {
        return step(rows, false);
    }

    /** Takes in a frame, and keeps what the smoother needs to go back. */
    Estimate nextWithPrediction(List<Frame> rows) {
        return step(rows, true);
    }

    private Estimate step(List<Frame> rows, boolean withPrediction) {
        Transition transition = null;
        Transition.Prediction prediction = null;
        DMatrixRMaj predicted = null;
        if (covariance != null) {
            transition = model.transitions().apply(index);
            prediction = withPrediction ? transition.predict(covariance) : null;
            predicted = prediction == null ? transition.advance(covariance) : prediction.covariance();
        }
        Motion motion = transition == null ? Motion.NONE : transition.motion();
        StateModel.Update update = model.update(index, rows.get(0), transition, predicted);

        List<double[]> estimates = Threads.map(rows.size(), row -> motion.apply(images.get(row)));
        double[] misfits = new double[rows.size()];
        // b = (H U)' R^-1 (y - H x), and the coefficients change by C b.
        DMatrixRMaj pulls = Dense.ofRows(rows.size(), model.modes().rank(), row -> {
            double[] residual = rows.get(row).residual(Vectors.toFloats(estimates.get(row)));
            double[] weighted = Vectors.times(residual, update.weights());
            misfits[row] = Vectors.dot(residual, weighted);
            return model.modes().coefficients(rows.get(row).projector().backProject(weighted));
        });
        DMatrixRMaj changes = update.gain().changes(pulls);
        Threads.forEach(rows.size(), row -> {
            double[] image = estimates.get(row);
            model.modes().addTo(image, Dense.row(changes, row));
            if (model.settings().nonnegative()) {
                StateModel.clip(image);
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

    StateModel model() {
        return model;
    }
}
