package dyntomo.prepare;

import dyntomo.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The bins at the ends of a detector row that see past the object, and the level of the beam that they show. */
final class Air {
    /** Air is flat, and the lowest part of a view, to within this share of the object's contrast. */
    private static final double FLAT = 0.05;

    /** Levels are left alone if they move by less than this share of the contrast, or lie off 0 by less than that. */
    private static final double LEAST_FLICKER = 0.002;

    private static final double LEAST_OFFSET = 0.02;

    /** With less contrast, in deviations of the noise, the ends look like the middle whatever they see. */
    private static final double LEAST_CONTRAST = 6;

    /** Ends that lie above 0 by this share of the contrast in every view see matter, such as a bath. */
    private static final double HIGHEST = 0.3;

    /** For each end that sees air, its bins from the outside in. */
    private final List<int[]> sides = new ArrayList<>();

    private final DetectorRow.Summary typical;

    /** The deviation of a ray in the air, which unlike a whole view's holds nothing of the object. */
    private final double noise;

    /** What each bin of the air usually shows above the others, which is due to its gain. */
    private final double[] pattern;

    Air(List<double[]> sample, int bins, DetectorRow.Summary typical) {
        this.typical = typical;
        noise = bins < 2
                ? 0
                : Math.min(
                        typical.noise(),
                        Math.sqrt(0.5)
                                * IntStream.of(0, bins - 2)
                                        .mapToDouble(bin -> Medians.scatter(
                                                DetectorRow.across(sample, view -> view[bin] - view[bin + 1])))
                                        .filter(scatter -> sample.size() >= 12 && Double.isFinite(scatter))
                                        .average()
                                        .orElse(Double.POSITIVE_INFINITY));
        double[] profile = DetectorRow.profile(sample, bins);
        double floor = Medians.quantile(Medians.running(profile, 2), 0);
        int half = Math.max(2, bins / 32);
        double tolerance = FLAT * typical.contrast() + typical.noise();
        boolean hasObject = typical.contrast() > LEAST_CONTRAST * typical.noise();
        for (int end = 0; end < 2 && hasObject && bins >= 8 * half; end++) {
            int outermost = end * (bins - 1);
            int inwards = 1 - 2 * end;
            int[] order = IntStream.range(0, bins / 4)
                    .map(i -> outermost + inwards * i)
                    .toArray();
            double outer = median(profile, order, 0, half);
            boolean lowest = outer < floor + 2 * tolerance || Math.abs(outer) < tolerance;
            if (lowest && Math.abs(median(profile, order, half, 2 * half) - outer) < tolerance) {
                sides.add(Arrays.copyOf(order, width(sample, order, half)));
            }
        }
        double level = Medians.of(bins().mapToDouble(bin -> profile[bin]));
        pattern = Vectors.map(profile, value -> value - level);
    }

    IntStream bins() {
        return sides.stream().flatMapToInt(Arrays::stream);
    }

    boolean exists() {
        return !sides.isEmpty();
    }

    /** The level of a view, or NaN. Where its two ends disagree, the object reaches the higher one. */
    double level(double[] view) {
        double[] own = new double[sides.size()];
        Arrays.setAll(own, side -> {
            int[] bins = sides.get(side);
            double[] values = new double[bins.length];
            Arrays.setAll(values, i -> view[bins[i]] - pattern[bins[i]]);
            return Medians.of(values);
        });
        if (own.length == 2 && Math.abs(own[0] - own[1]) > 3 * noise) {
            return Math.min(own[0], own[1]);
        }
        return Medians.of(own);
    }

    /**
     * What to take off each view, or nothing if the beam was steady.
     *
     * @param measured each view's level
     * @param means each view's mean, which a true change of the beam moves as far as its level
     */
    Optional<double[]> corrections(double[] measured, double[] means) {
        SimpleRegression follows = new SimpleRegression();
        IntStream.range(0, measured.length)
                .filter(view -> Double.isFinite(measured[view] + means[view]))
                .forEach(view -> follows.addData(measured[view], means[view]));
        if (!(Medians.quantile(measured, 0.02) < HIGHEST * typical.contrast())) {
            return Optional.empty();
        }
        double middle = Medians.of(measured);
        double count = bins().count();
        double doubt = 1.25 * noise / Math.sqrt(count);
        double least = Math.max(LEAST_FLICKER * typical.contrast(), 2 * doubt);
        double spread = Math.sqrt(follows.getXSumSquares() / follows.getN());
        boolean jumps = Arrays.stream(measured).anyMatch(level -> Math.abs(level - middle) > 4 * least);
        // An object that covers the ends in some views raises their level too, but not their mean.
        boolean isObject = follows.getSlope() + 2 * follows.getSlopeStdErr() < 0.5;
        if (spread > least || jumps) {
            return isObject
                    ? Optional.empty()
                    : Optional.of(Vectors.map(measured, level -> Double.isFinite(level) ? level : middle));
        }
        double gains = Medians.deviation(bins().mapToDouble(bin -> pattern[bin]).toArray());
        double leastOffset = Math.max(LEAST_OFFSET * typical.contrast(), 4 * (gains / Math.sqrt(count) + doubt));
        return Math.abs(middle) > leastOffset ? Optional.of(Vectors.filled(measured.length, middle)) : Optional.empty();
    }

    /** How many bins go up and down with the outermost in nearly every view. */
    private int width(List<double[]> sample, int[] order, int least) {
        int width = least;
        double tolerance = 4 * noise + 1e-3 * typical.contrast();
        double[] outer = DetectorRow.across(sample, view -> median(view, order, 0, least));
        for (; width < order.length; width++) {
            int bin = order[width];
            double[] rises = Vectors.minus(DetectorRow.across(sample, view -> view[bin]), outer);
            double usual = Medians.of(rises);
            if (!(Medians.quantile(rises, 0.97) - usual <= tolerance && usual < FLAT * typical.contrast())) {
                break;
            }
        }
        // The object's faint edge is kept at a distance.
        return Math.max(least, width * 4 / 5);
    }

    private static double median(double[] values, int[] order, int from, int to) {
        double[] some = new double[to - from];
        Arrays.setAll(some, i -> values[order[from + i]]);
        return Medians.of(some);
    }
}
