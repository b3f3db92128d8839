package dyntomo.prepare;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What is wrong with the bins of one detector row, judged from its line integrals. A fault stays in its bin while the
 * object moves past, so medians over the views tell the two apart.
 */
final class BinFaults {
    /** A bin is dead or hot if it strays so many times as far from its neighbours as those around it do. */
    private static final double STRAY_FACTOR = 8;

    /** It must also stray by this share of the signal, which spares data without noise. */
    private static final double LEAST_STRAY = 0.04;

    private static final int NEIGHBOURS = 3;
    private static final int WIDEST_RING = 10;

    private BinFaults() {}

    /** NaN for each dead or hot bin, and 0 for the others. */
    static double[] dead(List<double[]> views) {
        // Some bins fail only in part of the views, as where the counts are low.
        List<double[]> strays = DoubleStream.of(0.5, 0.9)
                .mapToObj(share ->
                        Medians.overViews(views, share, (view, bin) -> Math.abs(view[bin] - neighbours(view, bin))))
                .toList();
        double signal = Arrays.stream(
                        Medians.running(Medians.overViews(views, 0.5, (view, bin) -> view[bin]), NEIGHBOURS))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        return IntStream.range(0, views.get(0).length)
                .mapToDouble(bin -> strays.stream()
                                .anyMatch(stray -> stray[bin]
                                        > Math.max(STRAY_FACTOR * Medians.around(stray, bin, 15), LEAST_STRAY * signal))
                        ? Double.NaN
                        : 0)
                .toArray();
    }

    /** The offset of each bin, which would draw a ring. Bins that are NaN in the mask stay so. */
    static double[] offsets(List<double[]> views, double[] mask) {
        double[] profile = Medians.overViews(views, 0.5, (view, bin) -> view[bin] + mask[bin]);
        int[] sound = IntStream.range(0, mask.length)
                .filter(bin -> Double.isFinite(profile[bin]))
                .toArray();
        double[] offsets = mask.clone();
        if (sound.length < 3) {
            return offsets;
        }
        // The object's slope changes slowly from bin to bin. What is left of the slope adds up to the offsets.
        double[] slopes = IntStream.range(1, sound.length)
                .mapToDouble(i -> Medians.of(views.stream().mapToDouble(view -> view[sound[i]] - view[sound[i - 1]]))
                        / (sound[i] - sound[i - 1]))
                .map(slope -> Double.isFinite(slope) ? slope : 0)
                .toArray();
        double[] trend = Medians.running(slopes, WIDEST_RING / 2);
        double[] sums = new double[sound.length];
        for (int i = 1; i < sums.length; i++) {
            sums[i] = sums[i - 1] + (slopes[i - 1] - trend[i - 1]) * (sound[i] - sound[i - 1]);
        }
        for (int i = 0; i < sums.length; i++) {
            offsets[sound[i]] = sums[i] - Medians.around(sums, i, WIDEST_RING);
        }
        return offsets;
    }

    private static double neighbours(double[] view, int bin) {
        return Medians.of(
                IntStream.rangeClosed(Math.max(0, bin - NEIGHBOURS), Math.min(view.length - 1, bin + NEIGHBOURS))
                        .filter(other -> other != bin)
                        .mapToDouble(other -> view[other]));
    }
}
