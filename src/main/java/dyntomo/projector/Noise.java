package dyntomo.projector;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.KthSelector;

/** Estimates the noise of measurements from their roughness along the detector. */
public final class Noise {
    /** The median magnitude of a second difference of unit Gaussian noise. */
    private static final double MEDIAN_OF_UNIT_NOISE = 0.6745 * Math.sqrt(6);

    private Noise() {}

    /** The standard deviation of a ray that weighs 1, or 0 if it cannot be told. Runs of equal values are left out. */
    public static double deviation(List<Frame> frames) {
        double[] bends = new double
                [frames.stream().mapToInt(frame -> frame.values().length).sum()];
        int count = 0;
        for (Frame frame : frames) {
            float[] values = frame.values();
            int bins = frame.projector().binCount();
            for (int view = 0; view < values.length; view += bins) {
                for (int ray = view + 2; ray < view + bins; ray++) {
                    bends[count] = Math.abs((double) values[ray] - 2.0 * values[ray - 1] + values[ray - 2])
                            * Math.sqrt(frame.weight(ray - 1));
                    count += bends[count] > 0 && Double.isFinite(bends[count]) ? 1 : 0;
                }
            }
        }
        return count == 0
                ? 0
                : new KthSelector().select(Arrays.copyOf(bends, count), null, count / 2) / MEDIAN_OF_UNIT_NOISE;
    }
}
