package dyntomo.kalman;

import dyntomo.base.Threads;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The expectation step of EM: the diagonals of equations (4.6) and (4.7) of Keating and Pasha (see {@link Learning}),
 * with x_k x_(k-1)' as the cross term of (4.7).
 */
final class ExpectedErrors {
    /** The modes are summed in so many runs, whatever the number of threads. */
    private static final int RUNS = 8;

    private ExpectedErrors() {}

    /** The expected square of y - H x for each ray. */
    static double[] ofRays(Modes modes, Frame frame, float[] image, DMatrixRMaj covariance) {
        double[] residual = frame.residual(image);
        double[] squares = Vectors.times(residual, residual);
        int[] edges = Information.bundleEdges(frame.projector());
        Threads.forEach(edges.length - 1, bundle -> {
            int[] rays = IntStream.range(edges[bundle], edges[bundle + 1]).toArray();
            DMatrixRMaj seen = modes.projected(frame.projector(), rays, ray -> 1, Vectors.filled(modes.rank(), 1));
            DMatrixRMaj spread = Dense.product(seen, covariance);
            for (int ray = 0; ray < seen.numRows; ray++) {
                int start = ray * modes.rank();
                squares[edges[bundle] + ray] += Vectors.dot(seen.data, start, spread.data, start, modes.rank());
            }
        });
        return squares;
    }

    /**
     * The variance of x_k - M x_(k-1) for each pixel.
     *
     * @param lagged the covariance of the coefficients after with those before
     */
    static double[] ofChange(Modes modes, Motion motion, DMatrixRMaj before, DMatrixRMaj after, DMatrixRMaj lagged) {
        if (motion.equals(Motion.NONE)) {
            DMatrixRMaj difference = after.copy();
            CommonOps_DDRM.addEquals(difference, before);
            CommonOps_DDRM.addEquals(difference, -2, lagged);
            return modes.pixelVariances(difference);
        }
        DMatrixRMaj byMode = CommonOps_DDRM.transpose(lagged, null);
        // The sum over the modes u_j of (M u_j) (M U C_j - 2 U L_j), with C_j and L_j columns.
        List<double[]> sums = Threads.map(RUNS, run -> {
            double[] sum = new double[modes.pixels()];
            for (int mode = run; mode < modes.rank(); mode += RUNS) {
                double[] earlier = new double[sum.length];
                modes.addTo(earlier, Dense.row(before, mode));
                double[] factor = motion.apply(earlier);
                modes.addTo(factor, Vectors.scaled(-2, Dense.row(byMode, mode)));
                double[] moved = motion.apply(modes.image(mode));
                for (int pixel = 0; pixel < sum.length; pixel++) {
                    sum[pixel] += moved[pixel] * factor[pixel];
                }
            }
            return sum;
        });
        double[] variances = modes.pixelVariances(after);
        sums.forEach(sum -> Vectors.addScaled(1, sum, variances, sum.length));
        return variances;
    }
}
