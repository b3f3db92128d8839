package dyntomo.kalman;

import dyntomo.linalg.Cholesky;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * All that the filter assumes, and the half of its recursion that does not depend on the measured values.
 *
 * @param transitions M and Q of the step into each frame but the first
 * @param noises R of each frame, as the variance that each ray would have if it weighed 1
 */
record StateModel(
        KalmanSettings settings,
        Basis basis,
        IntFunction<Transition> transitions,
        IntFunction<IntToDoubleFunction> noises,
        Information.Source information) {

    /**
     * A frame's covariance after its measurements.
     *
     * @param covariance goes on to the next frame; it is the gain's except after a Tikhonov start
     * @param weights R^-1, with 0 for the missing rays
     * @param logDeterminant of the residual's predicted covariance
     */
    record Update(Gain gain, DMatrixRMaj covariance, double[] weights, double logDeterminant) {}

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

    /** An image as the user will get it. It is a new array. */
    float[] result(double[] image) {
        return Vectors.toFloats(settings.clipResult() ? clip(image.clone()) : image);
    }

    /** Raises an image's negative pixels to zero, and returns it. */
    static double[] clip(double[] image) {
        Arrays.setAll(image, pixel -> Math.max(0, image[pixel]));
        return image;
    }

    /**
     * Takes in which rays of a frame were measured.
     *
     * @param step into this frame; the first has none
     * @param predicted the covariance after that step, whose storage is taken
     */
    Update update(int index, Frame frame, @Nullable Transition step, @Nullable DMatrixRMaj predicted) {
        double[] weights = new double[frame.values().length];
        IntToDoubleFunction noise = noises.apply(index);
        double logDeterminant = 0;
        for (int ray = 0; ray < weights.length; ray++) {
            if (frame.isMeasured(ray)) {
                weights[ray] = frame.weight(ray) / noise.applyAsDouble(ray);
                logDeterminant -= Math.log(weights[ray]);
            }
        }
        DMatrixRMaj covariance = predicted == null ? firstCovariance() : withRidge(predicted);
        double[] variances = Dense.diagonal(covariance);
        DMatrixRMaj seen = information.rows(index, frame.projector(), weights, variances);
        double[] floor = step == null || settings.ridge() > 0 ? null : step.floor();
        Gain gain = new Gain(seen, covariance, Rounding.affordable(seen, variances, floor));
        boolean reset = predicted == null && settings.start() instanceof Start.FromTikhonov;
        return new Update(
                gain,
                reset ? CommonOps_DDRM.diag(priorVariances()) : covariance,
                weights,
                logDeterminant + gain.logDeterminant());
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
