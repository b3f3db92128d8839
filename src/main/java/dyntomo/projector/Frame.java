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
