package dyntomo.kalman;

import dyntomo.base.Numbers;
import dyntomo.linalg.Block;
import dyntomo.linalg.Cholesky;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * All that the filter assumes, and the half of its recursion that does not depend on the measured values.
 *
 * @param transitions M and Q of the step into each frame but the first
 * @param noises R of each frame, as the variance of each ray
 */
record StateModel(
        KalmanSettings settings,
        Basis basis,
        IntFunction<Transition> transitions,
        IntFunction<IntToDoubleFunction> noises,
        Information.Source information) {
    /** So many rows of information go into the covariance at a time. */
    private static final int ROWS_AT_ONCE = 320;

    /**
     * A frame's covariance after its measurements.
     *
     * @param gain turns (H U)' R^-1 times the residual into the change of the coefficients
     * @param covariance goes on to the next frame; it is the gain except after a Tikhonov start
     * @param weights R^-1, with 0 for the missing rays
     * @param logDeterminant of the residual's predicted covariance
     */
    record Update(DMatrixRMaj gain, DMatrixRMaj covariance, double[] weights, double logDeterminant) {}

    /** No motion, and the same Q and R in every frame. */
    static StateModel of(KalmanSettings settings, int size) {
        Basis basis = Basis.of(settings.prior(), size, settings.rank(), settings.length());
        return of(
                settings,
                basis,
                (frame, projector, weights, variances) -> Information.of(basis.modes(), projector, weights, variances));
    }

    static StateModel of(KalmanSettings settings, Basis basis, Information.Source information) {
        Transition still = transition(settings, basis, Motion.NONE);
        double variance = Math.pow(settings.noise(), 2);
        return new StateModel(settings, basis, frame -> still, frame -> ray -> variance, information);
    }

    /** A step with the settings' own Q. A white Q is the same in modes and pixels until motion leaves the basis. */
    static Transition transition(KalmanSettings settings, Basis basis, Motion motion) {
        double variance = Math.pow(settings.modelNoise(), 2);
        if (motion.equals(Motion.NONE) || settings.prior() == Prior.POWER_LAW) {
            return new ModalTransition(basis.modes(), motion, Vectors.scaled(variance, basis.changeVariances()));
        }
        return new PixelTransition(
                basis.modes(), motion, Vectors.filled(basis.modes().pixels(), 1 / variance));
    }

    StateModel with(IntFunction<Transition> otherTransitions, IntFunction<IntToDoubleFunction> otherNoises) {
        return new StateModel(settings, basis, otherTransitions, otherNoises, information);
    }

    Modes modes() {
        return basis.modes();
    }

    /** Takes in which rays of a frame were measured. The first frame has no prediction. */
    Update update(int index, Frame frame, Transition.@Nullable Prediction prediction) {
        double[] weights = new double[frame.values().length];
        IntToDoubleFunction noise = noises.apply(index);
        double logDeterminant = 0;
        for (int ray = 0; ray < weights.length; ray++) {
            if (frame.isMeasured(ray)) {
                weights[ray] = 1 / noise.applyAsDouble(ray);
                logDeterminant -= Math.log(weights[ray]);
            }
        }
        DMatrixRMaj covariance = prediction == null ? firstCovariance() : withRidge(prediction.covariance());
        Block rows = Block.of(information.rows(index, frame.projector(), weights, Dense.diagonal(covariance)));
        int parts = Numbers.partsOf(rows.rows(), ROWS_AT_ONCE);
        for (int part = 0; part < parts; part++) {
            logDeterminant +=
                    absorb(rows.rows(rows.rows() * part / parts, rows.rows() * (part + 1) / parts), covariance);
        }
        boolean reset = prediction == null && settings.start() instanceof Start.FromTikhonov;
        return new Update(
                covariance, reset ? CommonOps_DDRM.diag(priorVariances()) : covariance, weights, logDeterminant);
    }

    /** C -= C T' (I + T C T')^-1 T C. Returns the log determinant of the bracket. */
    private static double absorb(Block rows, DMatrixRMaj covariance) {
        DMatrixRMaj cross = Dense.product(rows, Block.of(covariance));
        DMatrixRMaj innovation = CommonOps_DDRM.identity(rows.rows());
        Dense.addSymmetricProduct(1, Block.of(cross), rows.transposed(), innovation);
        Cholesky factor = new Cholesky(innovation);
        factor.whiten(Block.of(cross));
        Dense.addSymmetricProduct(-1, Block.transposeOf(cross), Block.of(cross), covariance);
        return factor.logDeterminant();
    }

    private double[] priorVariances() {
        return Vectors.scaled(Math.pow(settings.sigma(), 2), basis.variances());
    }

    private DMatrixRMaj firstCovariance() {
        if (settings.start() instanceof Start.FromTikhonov tikhonov) {
            // Tikhonov's estimate is the Bayes estimate under a white prior.
            double deviation = settings.noise() / settings.gamma(tikhonov);
            return CommonOps_DDRM.diag(Vectors.filled(settings.rank(), deviation * deviation));
        }
        return CommonOps_DDRM.diag(priorVariances());
    }

    /** (C^-1 + D^-1)^-1 = D (C + D)^-1 C with D = S / ridge, in a form that subtracts nothing. */
    private DMatrixRMaj withRidge(DMatrixRMaj predicted) {
        if (settings.ridge() == 0) {
            return predicted;
        }
        int rank = settings.rank();
        double[] limits = Vectors.scaled(1 / settings.ridge(), priorVariances());
        DMatrixRMaj inverse = new Cholesky(Dense.plusDiagonal(predicted, limits)).inverse();
        return Dense.ofRows(rank, rank, i -> {
            double[] row = Vectors.scaled(-limits[i], Vectors.times(Dense.row(inverse, i), limits));
            row[i] = limits[i] * Vectors.dot(inverse.data, i * rank, predicted.data, i * rank, rank);
            return row;
        });
    }
}
