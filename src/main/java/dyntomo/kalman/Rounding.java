package dyntomo.kalman;

import dyntomo.base.Threads;
import dyntomo.linalg.Precision;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a frame's products may run in single precision. They then disturb each covariance by about 1e-7 of
 * the variances. That is harmless while no direction is known, or measured, far more exactly than the variances tell.
 */
final class Rounding {
    /** The most that a variance may exceed the floor of the covariance, or a row's predicted variance its noise. */
    private static final double WIDEST_RATIO = 3000;
    /** Between this and its inverse, variances keep the products clear of the ends of the range of floats. */
    private static final double LARGEST_VARIANCE = 1e12;

    /** With fewer modes, rounding to floats and back costs more than it saves. */
    private static final int LOWEST_RANK = 200;

    private static final int TASKS = 4;

    private Rounding() {}

    /**
     * The precision that an update needs.
     *
     * @param rows of information
     * @param variances the diagonal of the predicted covariance
     * @param floor see {@link Transition#floor}
     */
    static Precision affordable(DMatrixRMaj rows, double[] variances, double @Nullable [] floor) {
        if (floor == null || variances.length < LOWEST_RANK) {
            return Precision.DOUBLE;
        }
        for (int mode = 0; mode < variances.length; mode++) {
            double variance = variances[mode];
            if (!(variance <= Math.min(WIDEST_RATIO * floor[mode], LARGEST_VARIANCE))
                    || variance * LARGEST_VARIANCE < 1) {
                return Precision.DOUBLE;
            }
        }
        boolean[] strong = new boolean[TASKS];
        Threads.forEach(TASKS, task -> {
            for (int row = task; row < rows.numRows; row += TASKS) {
                strong[task] |= !(strength(rows.data, row * rows.numCols, variances) <= WIDEST_RATIO);
            }
        });
        return Arrays.equals(strong, new boolean[TASKS]) ? Precision.SINGLE : Precision.DOUBLE;
    }

    private static double strength(double[] rows, int start, double[] variances) {
        double sum = 0;
        for (int mode = 0; mode < variances.length; mode++) {
            sum += rows[start + mode] * rows[start + mode] * variances[mode];
        }
        return sum;
    }
}
