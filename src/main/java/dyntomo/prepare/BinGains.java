package dyntomo.prepare;

import dyntomo.linalg.Banded;
import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The offsets that the bins' gains add to every view of a detector row, and that draw rings.
 *
 * <p>A bin's second difference, as a median over the views, is that of the offsets plus that of the object. The offsets
 * are their likeliest values under Gaussian models of both. The object's part is small and smooth where it moves past,
 * and is given free rein at its edges and wherever it is the same on both sides of the axis. So a wall stays, and
 * offsets that cannot be told from the object are left in.
 */
final class BinGains {
    private static final double[] ITSELF = {1};
    private static final double[] BEND = {1, -2, 1};
    private static final double BEND_OF_NOISE = Math.sqrt(6);

    /** The share of the object's second differences in single views that their median keeps. */
    private static final double KEPT_BY_MEDIAN = 0.3;

    private static final int FEWEST_DIRECTIONS = 4;
    private static final int STRETCH = 9;

    /** On a shorter detector, too few bins are clear of the object's edges to judge by. */
    private static final int FEWEST_BINS = 40;

    private final int bins;
    private final Walls walls;
    private final DetectorRow.Summary typical;

    /** Each bin's median second difference, and the variance that it would have with no offsets. */
    private final double[] bends;

    private final double[] variances;

    /** By how much each bin's second difference varies over the views. */
    private final double[] scatters;

    private final double sampling;
    private final double spread;

    /** Takes views whose levels have been taken off, and in which dead bins are missing. */
    BinGains(DetectorRow row, List<double[]> views, DetectorRow.Summary typical) {
        this.typical = typical;
        bins = row.bins();
        walls = new Walls(DetectorRow.profile(views, bins), row.axis());
        bends = new double[bins];
        scatters = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            int place = bin;
            double[] own = DetectorRow.across(views, view -> DetectorRow.bend(view, place));
            bends[bin] = row.bins() < 8 ? Double.NaN : Medians.of(own);
            scatters[bin] = Medians.scatter(own);
        }
        double noise = Medians.quantile(scatters, 0.3);
        int directions = row.directions();
        // Views from the same direction average the noise away, but not the object.
        sampling = 1.25 * Medians.of(scatters) / Math.sqrt(Math.min(views.size(), 2 * directions)) / BEND_OF_NOISE;
        variances = Vectors.map(
                scatters,
                scatter -> directions < FEWEST_DIRECTIONS
                        ? Double.NaN
                        : 1.6 * scatter * scatter / views.size()
                                + Math.max(0, scatter * scatter - noise * noise)
                                        * (KEPT_BY_MEDIAN * KEPT_BY_MEDIAN + 1.6 / directions));
        spread = directions < FEWEST_DIRECTIONS ? 0 : spreadOfOffsets();
    }

    /** The standard deviation of most offsets. */
    double spread() {
        return spread;
    }

    /** Whether they stand out from the noise of all views together, and so are worth taking off unasked. */
    boolean areClear() {
        return bins >= FEWEST_BINS && spread > 3 * sampling && spread > 0.002 * typical.contrast();
    }

    /** Whether they are a large part of what a single view shows as noise. */
    boolean areStrong() {
        return areClear() && spread > 0.6 * typical.noise() && spread > 0.005 * typical.contrast();
    }

    double[] offsets() {
        double floor = 1e-5 * typical.contrast() + 1e-30;
        Banded sum = new Banded(bins, BEND.length);
        double[] smooth = Medians.running(walls.profile(), 2);
        double usualScatter = Medians.of(scatters) + 0.01 * typical.contrast();
        double[] trend = Medians.running(bends, 3);
        // A round object of this contrast that filled half the detector would bend so much.
        double roundness = 16 * typical.contrast() / bins / bins;
        for (int bin = 0; bin < bins; bin++) {
            double stray = Walls.stray(walls.profile(), bin);
            // A few bins are off by far more than the rest, and are so in all views alike.
            boolean odd = Math.abs(stray) > 3 * Math.hypot(spread, sampling)
                    && !(scatters[bin] > 3 * usualScatter)
                    && !walls.explain(bin);
            sum.addSquare(1 / (spread * spread + (odd ? stray * stray : 0) + floor * floor), bin, ITSELF, 0);
            if (Double.isFinite(bends[bin] + variances[bin])) {
                double edge = Math.max(0, steepestBend(smooth, bin) - 4 * spread);
                double curved = Math.max(0, Math.abs(trend[bin]) - 2 * spread);
                double variance =
                        variances[bin] + roundness * roundness + 4 * edge * edge + curved * curved + mirrored(bin);
                sum.addSquare(1 / (variance + floor * floor), bin - 1, BEND, bends[bin]);
            }
        }
        return sum.solve();
    }

    private static double steepestBend(double[] smooth, int bin) {
        return IntStream.rangeClosed(bin - 2, bin + 2)
                .mapToDouble(near -> Math.abs(DetectorRow.bend(smooth, near)))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    /** What the bins around one share with their twins across the axis, beyond chance, as a variance. */
    private double mirrored(int bin) {
        double[] products = IntStream.rangeClosed(bin - 3, bin + 3)
                .mapToDouble(near -> 2 * at(bends, near) * twin(bends, near)
                        - (Math.pow(at(bends, near), 2) + Math.pow(twin(bends, near), 2)) / 2)
                .filter(Double::isFinite)
                .toArray();
        double chance = Math.pow(BEND_OF_NOISE * spread, 2);
        return 10 * Math.max(0, Arrays.stream(products).average().orElse(0) - chance);
    }

    /** It is judged from the finest detail, and from that part of it which differs between the two sides. */
    private double spreadOfOffsets() {
        double[] finest = new double[bins];
        Arrays.setAll(finest, bin -> DetectorRow.bend(bends, bin) / Math.sqrt(70));
        double[] uneven = new double[bins];
        Arrays.setAll(uneven, bin -> (finest[bin] - twin(finest, bin)) / Math.sqrt(2));
        double all = clippedDeviation(finest);
        boolean overlap = Arrays.stream(uneven).filter(Double::isFinite).count() > bins / 4;
        // Gains differ all along the detector, in its quietest stretch too.
        double[] stretches = IntStream.rangeClosed(0, bins - STRETCH)
                .mapToDouble(from -> Math.sqrt(Vectors.dot(finest, from, finest, from, STRETCH) / STRETCH))
                .toArray();
        double quiet = Medians.quantile(stretches, 0.05);
        all = Double.isFinite(quiet) && all > 5 * quiet ? quiet : all;
        double measured = overlap ? Math.min(all, 1.4 * clippedDeviation(uneven)) : all;

        return measured > sampling ? Math.sqrt(measured * measured - sampling * sampling) : 0;
    }

    /** The root mean square of all but the outliers, which on a short detector is far surer than their median. */
    private static double clippedDeviation(double[] values) {
        double deviation = Medians.deviation(values);
        for (int round = 0; round < 3; round++) {
            double limit = 3.5 * deviation;
            deviation = Math.sqrt(Arrays.stream(values)
                    .filter(value -> Math.abs(value) <= limit)
                    .map(value -> value * value)
                    .average()
                    .orElse(0));
        }
        return deviation;
    }

    private double twin(double[] values, int bin) {
        return at(values, (int) Math.round(2 * walls.axis() - bin));
    }

    private static double at(double[] values, int bin) {
        return bin < 0 || bin >= values.length ? Double.NaN : values[bin];
    }
}
