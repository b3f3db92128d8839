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

    private final int bins;
    private final Walls walls;
    private final DetectorRow.Summary typical;

    /** Each bin's median second difference, and the variance that it would have with no offsets. */
    private final double[] bends;

    private final double[] variances;
    private final double sampling;
    private final double spread;

    /** Takes views whose levels have been taken off, and in which dead bins are missing. */
    BinGains(DetectorRow row, List<double[]> views, DetectorRow.Summary typical) {
        this.typical = typical;
        bins = row.bins();
        walls = new Walls(DetectorRow.profile(views, bins), row.axis());
        bends = new double[bins];
        double[] scatters = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            int place = bin;
            double[] own = DetectorRow.across(views, view -> DetectorRow.bend(view, place));
            bends[bin] = row.bins() < 8 ? Double.NaN : Medians.of(own);
            scatters[bin] = Medians.scatter(own);
        }
        double noise = Medians.quantile(scatters, 0.3);
        int directions = row.directions();
        sampling = 1.25 * Medians.of(scatters) / Math.sqrt(views.size()) / BEND_OF_NOISE;
        variances = Vectors.map(scatters, scatter -> directions < FEWEST_DIRECTIONS
                ? Double.NaN
                : 1.6 * scatter * scatter / views.size()
                        + Math.max(0, scatter * scatter - noise * noise) * (KEPT_BY_MEDIAN * KEPT_BY_MEDIAN + 1.6 / directions));
        spread = directions < FEWEST_DIRECTIONS ? 0 : spreadOfOffsets();
    }

    /** The standard deviation of most offsets. */
    double spread() {
        return spread;
    }

    /** Whether they stand out from the noise of all views together, and so are worth taking off unasked. */
    boolean areClear() {
        return spread > 3 * sampling && spread > 0.002 * typical.contrast();
    }

    /** Whether they are a large part of what a single view shows as noise. */
    boolean areStrong() {
        return areClear() && spread > 0.6 * typical.noise() && spread > 0.005 * typical.contrast();
    }

    double[] offsets() {
        double floor = 1e-5 * typical.contrast() + 1e-30;
        Banded sum = new Banded(bins, BEND.length);
        double[] smooth = Medians.running(walls.profile(), 2);
        double[] trend = Medians.running(bends, 3);
        // A round object of this contrast that filled half the detector would bend so much.
        double roundness = 16 * typical.contrast() / bins / bins;
        for (int bin = 0; bin < bins; bin++) {
            double stray = Walls.stray(walls.profile(), bin);
            // A few bins are off by far more than the rest.
            boolean odd = Math.abs(stray) > 3 * Math.hypot(spread, sampling) && !walls.explain(bin);
            sum.addSquare(1 / (spread * spread + (odd ? stray * stray : 0) + floor * floor), bin, ITSELF, 0);
            if (Double.isFinite(bends[bin] + variances[bin])) {
                double edge = Math.max(0, steepestBend(smooth, bin) - 3 * spread);
                double curved = Math.max(0, Math.abs(trend[bin]) - 2 * spread);
                double variance = variances[bin] + roundness * roundness + 4 * edge * edge + curved * curved + mirrored(bin);
                sum.addSquare(1 / (variance + floor * floor), bin - 1, BEND, bends[bin]);
            }
        }
        return sum.solve();
    }

    private static double steepestBend(double[] smooth, int bin) {
        return IntStream.rangeClosed(bin - 2, bin + 2)
                .mapToDouble(near -> Math.abs(DetectorRow.bend(smooth, near)))
                .filter(Double::isFinite).max().orElse(0);
    }

    /** What the bins around one share with their twins across the axis, beyond chance, as a variance. */
    private double mirrored(int bin) {
        double[] products = IntStream.rangeClosed(bin - 3, bin + 3)
                .mapToDouble(near -> at(bends, near) * twin(bends, near))
                .filter(Double::isFinite).toArray();
        double chance = 1.5 * Math.pow(BEND_OF_NOISE * spread, 2);
        return 10 * Math.max(0, Arrays.stream(products).average().orElse(0) - chance);
    }

    /** It is judged from the finest detail, and from that part of it which differs between the two sides. */
    private double spreadOfOffsets() {
        double[] finest = new double[bins];
        Arrays.setAll(finest, bin -> DetectorRow.bend(bends, bin) / Math.sqrt(70));
        double[] uneven = new double[bins];
        Arrays.setAll(uneven, bin -> (finest[bin] - twin(finest, bin)) / Math.sqrt(2));
        double all = Medians.deviation(finest);
        boolean overlap = Arrays.stream(uneven).filter(Double::isFinite).count() > bins / 4;
        double measured = overlap ? Math.min(all, 1.2 * Medians.deviation(uneven)) : all;
        
        return measured > sampling ? Math.sqrt(measured * measured - sampling * sampling) : 0;
    }

    private double twin(double[] values, int bin) {
        return at(values, (int) Math.round(2 * walls.axis() - bin));
    }

    private static double at(double[] values, int bin) {
        return bin < 0 || bin >= values.length ? Double.NaN : values[bin];
    }
}
