package dyntomo.projector;

import java.util.List;
import java.util.stream.IntStream;

/** Estimates the noise of measurements from their roughness along the detector. */
public final class Noise {
    /** The median magnitude of a second difference of unit Gaussian noise. */
    private static final double MEDIAN_OF_UNIT_NOISE = 0.6745 * Math.sqrt(6);

    private Noise() {}

    /** The standard deviation, or 0 if it cannot be told. Runs of equal values, as in masked air, are left out. */
    public static double deviation(List<Frame> frames) {
        double[] bends = frames.stream()
                .flatMapToDouble(frame -> {
                    float[] values = frame.values();
                    int bins = values.length / frame.projector().viewCount();
                    return IntStream.range(0, values.length)
                            .filter(ray -> ray % bins >= 2)
                            .mapToDouble(
                                    ray -> Math.abs((double) values[ray] - 2.0 * values[ray - 1] + values[ray - 2]));
                })
                .filter(bend -> bend > 0 && Double.isFinite(bend))
                .sorted()
                .toArray();
        return bends.length == 0 ? 0 : bends[bends.length / 2] / MEDIAN_OF_UNIT_NOISE;
    }
}
