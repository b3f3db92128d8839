package dyntomo.prepare;

import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Finds the dead, hot and stuck bins of a detector row. A fault stays in its bin while the object moves past, so
 * quantiles over the views tell the two apart.
 */
final class DeadBins {
    /** A bin is faulty if it strays so many times as far from its neighbours as those around it do. */
    private static final double STRAY_FACTOR = 8;

    /** It must also stray by this share of the object's contrast, which spares data without noise. */
    private static final double LEAST_STRAY = 0.04;

    private static final int AROUND = 15;

    /** From fewer directions, a pin stays in its bins as a fault does. */
    private static final int FEWEST_DIRECTIONS = 3;

    private static final int MANY_DIRECTIONS = 30;

    private DeadBins() {}

    static BitSet of(DetectorRow row, List<double[]> views, DetectorRow.Summary typical) {
        int bins = row.bins();
        BitSet dead = new BitSet();
        if (views.size() < 5 || bins < 8) {
            return dead;
        }

        double[][] strays = new double[bins][];
        Arrays.setAll(strays, bin -> DetectorRow.across(views, view -> offLine(view, bin)));
        int directions = row.directions();
        double least = LEAST_STRAY * typical.contrast();
        double[] usual = quantiles(strays, 0.5);
        double[][] spikes = new double[bins][];
        Arrays.setAll(spikes, bin -> DetectorRow.across(views, view -> spike(view, bin)));
        double[] often = quantiles(spikes, 0.9);
        double[] mostly = quantiles(spikes, directions < 12 ? 0 : 0.3);
        Walls walls = new Walls(DetectorRow.profile(views, bins), row.axis());
        for (int bin = 0; bin < bins; bin++) {
            boolean always = directions >= FEWEST_DIRECTIONS
                    && mostly[bin] > usual[bin] / 2
                    && standsOut(usual, bin, least)
                    && !walls.explain(bin);
            // Some bins fail only in part of the views, as where the counts are low.
            boolean atTimes = directions >= MANY_DIRECTIONS
                    && often[bin] > Math.max(least, STRAY_FACTOR * typical.noise())
                    && mostly[bin] < often[bin] / 4
                    && (usual[bin] < often[bin] / 4 || !walls.explain(bin))
                    && isAlone(strays, bin, often[bin] / 2);
            // A cone's row may graze a smooth body, which keeps one value too where there is no noise.
            boolean off = usual[bin] > (row.isOfCone() ? least / 2 : 0);
            dead.set(bin, always || atTimes || (off && isStuck(views, bin, typical.noise())));
        }
        return dead;
    }

    private static double[] quantiles(double[][] strays, double share) {
        return Arrays.stream(strays)
                .mapToDouble(own -> Medians.quantile(own, share))
                .toArray();
    }

    private static boolean standsOut(double[] strays, int bin, double least) {
        if (!(strays[bin] > least)) {
            return false;
        }
        double[] near =
                Arrays.copyOfRange(strays, Math.max(0, bin - AROUND), Math.min(strays.length, bin + AROUND + 1));
        return strays[bin] > STRAY_FACTOR * Medians.quantile(near, 0.35);
    }

    /** A pin lingers in the bin where it turns back, but it passes the next ones too. */
    private static boolean isAlone(double[][] strays, int bin, double size) {
        IntToLongFunction count = near -> near < 0 || near >= strays.length
                ? 0
                : Arrays.stream(strays[near]).filter(stray -> stray > size).count();
        return IntStream.of(-1, 1)
                .allMatch(side -> 3
                                * IntStream.rangeClosed(2, 5)
                                        .mapToLong(step -> count.applyAsLong(bin + side * step))
                                        .sum()
                        < count.applyAsLong(bin));
    }

    /** It keeps one value in every view, while bins on both sides move by more than noise. */
    private static boolean isStuck(List<double[]> views, int bin, double noise) {
        IntToDoubleFunction range = near -> {
            double[] values = DetectorRow.across(views, view -> view[Numbers.clamp(near, 0, view.length - 1)]);
            return Medians.quantile(values, 0.95) - Medians.quantile(values, 0.05);
        };
        boolean repeats = Math.abs(views.get(0)[bin] - views.get(views.size() / 2)[bin]) <= 1e-3 * noise;
        return repeats
                && views.get(0)[bin] != 0
                && range.applyAsDouble(bin) <= 1e-3 * noise
                && Math.min(range.applyAsDouble(bin - 2), range.applyAsDouble(bin + 2)) > 2 * noise;
    }

    /** The same where the bins around it agree, and 0 on the top or the edge of something wider. */
    private static double spike(double[] view, int bin) {
        double size = offLine(view, bin);
        int before = Math.max(0, bin - 2);
        int after = Math.min(view.length - 1, bin + 2);
        double sides = Math.abs(view[before] - view[after])
                + Math.abs(view[before] - view[Math.max(0, bin - 1)])
                + Math.abs(view[after] - view[Math.min(view.length - 1, bin + 1)]);
        return size < sides ? 0 : size;
    }

    /** How far a bin lies from the middle of the four around it, of which one may be faulty too. */
    private static double offLine(double[] view, int bin) {
        if (bin < 2 || bin > view.length - 3) {
            int inwards = bin < 2 ? 1 : -1;
            return Math.max(
                    0,
                    Math.abs(view[bin] - view[bin + inwards])
                            - 2 * Math.abs(view[bin + inwards] - view[bin + 3 * inwards]));
        }
        double lower = Math.max(Math.min(view[bin - 2], view[bin - 1]), Math.min(view[bin + 1], view[bin + 2]));
        double upper = Math.min(Math.max(view[bin - 2], view[bin - 1]), Math.max(view[bin + 1], view[bin + 2]));
        double middle = (lower + upper) / 2;
        return Math.abs(Double.isNaN(middle) ? Walls.stray(view, bin) : view[bin] - middle);
    }
}
