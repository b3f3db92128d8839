package dyntomo.projector;

import dyntomo.base.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the methods know of one frame: y = H x + noise.
 *
 * @param values y, with NaN for each measurement that is missing
 */
public record Frame(Projector projector, float[] values) {
    /** Differences between bins up to so far apart count as roughness. */
    private static final int ROUGHNESS_REACH = 24;

    public Frame {
        if (values.length != projector.rayCount()) {
            throw new BadInputException(
                    "A frame has " + values.length + " values for " + projector.rayCount() + " rays. Give one a ray.");
        }
    }

    public boolean isMeasured(int ray) {
        return Float.isFinite(values[ray]);
    }

    public int measuredCount() {
        return (int) IntStream.range(0, values.length).filter(this::isMeasured).count();
    }

    /** The sum of the squared measurements. */
    public double energy() {
        double sum = 0;
        for (float value : values) {
            sum += Float.isFinite(value) ? (double) value * value : 0;
        }
        return sum;
    }

    /** H times an image of ones: how far each ray runs through the grid. */
    public float[] rayLengths() {
        float[] ones = new float[projector.pixelCount()];
        Arrays.fill(ones, 1);
        return projector.project(ones);
    }

    /**
     * The energy of a residual under a ramp filter, as squared differences over squared distances. By the Fourier slice
     * theorem, a view's share is about 2 pi times the integral of the squared error of the image.
     */
    public double roughness(double[] residual) {
        int bins = values.length / projector.viewCount();
        double sum = 0;
        for (int ray = 0; ray < residual.length; ray++) {
            for (int distance = 1; isMeasured(ray) && distance <= Math.min(ROUGHNESS_REACH, ray % bins); distance++) {
                double slope = (residual[ray] - residual[ray - distance]) / distance;
                sum += isMeasured(ray - distance) ? slope * slope : 0;
            }
        }
        return sum;
    }

    /** y - H x, with 0 for each missing measurement. */
    public double[] residual(float[] image) {
        float[] projected = projector.project(image);
        double[] residual = new double[values.length];
        for (int ray = 0; ray < residual.length; ray++) {
            residual[ray] = isMeasured(ray) ? (double) values[ray] - projected[ray] : 0;
        }
        return residual;
    }
}
