package dyntomo.kalman;

import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.Noise;
import dyntomo.scan.Movie;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Each pixel's standard deviation. The posterior knows only the basis, so the detail beyond it is added. How much there
 * is shows in the fine structure of the residual, once the noise is taken off; it is placed where the image has edges.
 *
 * @param deviations receives the result
 */
record Uncertainty(Sweep sweep, Movie deviations) implements Sweep.Listener {
    /** The roughness that white noise of variance 1 gives a ray. */
    private static final double ROUGHNESS_OF_NOISE = 3.2;

    /** This share of the missing detail is spread evenly, as some of it leaves no edge in the image. */
    private static final double EVEN_SHARE = 0.1;

    @Override
    public void accept(int frame, DMatrixRMaj covariance, @Nullable DMatrixRMaj lagged) {
        double[] posterior = sweep.model().modes().pixelVariances(covariance);
        List<Frame> measured = sweep.problem().frame(sweep.rows(), frame);
        Threads.forEach(measured.size(), row -> {
            float[] image = Vectors.toFloats(sweep.image(row, frame));
            double missing = missingEnergy(measured.get(row), image);
            double[] edges = edgeShares(image);
            float[] plane = new float[image.length];
            for (int pixel = 0; pixel < plane.length; pixel++) {
                double share = (1 - EVEN_SHARE) * edges[pixel] + EVEN_SHARE / plane.length;
                plane[pixel] = (float) Math.sqrt(Math.max(0, posterior[pixel]) + missing * share);
            }
            deviations.setPlane(deviations.shape().plane(sweep.rows().get(row), frame), plane);
        });
    }

    /** The sum over the pixels of the squared detail that the image lacks. */
    private double missingEnergy(Frame frame, float[] image) {
        if (frame.measuredCount() == 0) {
            return 0;
        }
        double views = (double) frame.projector().viewCount() * frame.measuredCount() / frame.values().length;
        double noise = ROUGHNESS_OF_NOISE * frame.measuredCount() * Math.pow(Noise.deviation(List.of(frame)), 2);
        double roughness = Math.max(0, frame.roughness(frame.residual(image)) - noise);
        return roughness
                / views
                / (2 * Math.PI * Math.pow(sweep.problem().grid().pixel(), 2));
    }

    /** The squared gradient, blurred over a detail of the basis, as shares of its sum. */
    private double[] edgeShares(float[] image) {
        int size = sweep.problem().grid().size();
        float[] squares = new float[image.length];
        for (int pixel = 0; pixel < image.length - size; pixel++) {
            float across = pixel % size < size - 1 ? image[pixel + 1] - image[pixel] : 0;
            float down = image[pixel + size] - image[pixel];
            squares[pixel] = across * across + down * down;
        }
        double[] blurred = Vectors.toDoubles(sweep.model().modes().blurredOverDetail(squares));
        double total = Arrays.stream(blurred).sum();
        return total > 0 ? Vectors.scaled(1 / total, blurred) : Vectors.filled(image.length, 1.0 / image.length);
    }
}
