package dyntomo.kalman;

import dyntomo.motion.Motion;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The step into a frame: x_k = M x_(k-1) + noise of covariance Q. */
interface Transition {
    /** M. */
    Motion motion();

    /** Carries the covariance of the frame before across the step. That matrix must not change afterwards. */
    Prediction predict(DMatrixRMaj filtered);

    /** The predicted covariance alone, for a filter that never goes back. It may take the given matrix's storage. */
    default DMatrixRMaj advance(DMatrixRMaj filtered) {
        return predict(filtered).covariance();
    }

    /** A diagonal matrix that no predicted covariance falls below in any direction, if one is known. */
    default double @Nullable [] floor() {
        return null;
    }

    /** The predicted covariance, and what the smoother needs to go back across the step. */
    interface Prediction {
        /** A new matrix. */
        DMatrixRMaj covariance();

        /** How many matrices of the covariance's size this holds. */
        int matrices();

        /** For each image x_k - M x_(k-1), a row with the smoother's correction to the coefficients of x_(k-1). */
        DMatrixRMaj corrections(List<double[]> surprises);

        /** The state before the step, were the state after it known. */
        Backward backward();
    }

    /**
     * The coefficients before a step are {@code gain} times those after it, plus a constant and an independent error.
     *
     * @param gain J
     * @param covariance Z, of the error
     */
    record Backward(DMatrixRMaj gain, DMatrixRMaj covariance) {}
}
