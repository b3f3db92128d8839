package dyntomo.segment;

import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;

/**
 * The thresholds that give classes of values the largest variance between them, after P.-S. Liao, T.-S. Chen and
 * P.-C. Chung, "A fast algorithm for multilevel thresholding" (2001). Dynamic programming replaces their search.
 */
final class MultiOtsu {
    private static final int BINS = 256;

    /** Rising. A value at a threshold is in the class above. There are fewer where the values fill too few bins. */
    private final double[] thresholds;
    /** The number of voxels below each bin. */
    private final double[] counts = new double[BINS + 1];
    /** The sum of those voxels' bins. */
    private final double[] sums = new double[BINS + 1];

    private final Volume volume;
    private final double binWidth;
    /** The first bin of each class but the lowest. */
    private final int[] cuts;

    MultiOtsu(Volume volume, int classes) {
        this.volume = volume;
        DoubleSummaryStatistics range =
                volume.densities(volume.voxels()).filter(Double::isFinite).summaryStatistics();
        binWidth = (range.getMax() - range.getMin()) / BINS;
        volume.densities(volume.voxels())
                .filter(Double::isFinite)
                .forEach(value -> counts[1 + Math.min(BINS - 1, (int) ((value - range.getMin()) / binWidth))]++);
        int filled = (int) Arrays.stream(counts).filter(count -> count > 0).count();
        for (int bin = 0; bin < BINS; bin++) {
            sums[bin + 1] = sums[bin] + bin * counts[bin + 1];
            counts[bin + 1] += counts[bin];
        }
        cuts = bestCuts(Numbers.clamp(filled, 1, classes));
        thresholds = Arrays.stream(cuts)
                .mapToDouble(cut -> range.getMin() + binWidth * middleOfGap(cut))
                .toArray();
    }

    double[] thresholds() {
        return thresholds.clone();
    }

    /** The highest threshold at which the means of the two classes differ by more than a contrast. */
    OptionalDouble highestThreshold(double contrast) {
        for (int index = cuts.length - 1; index >= 0; index--) {
            double below = meanBin(index == 0 ? 0 : cuts[index - 1], cuts[index]);
            double above = meanBin(cuts[index], index == cuts.length - 1 ? BINS : cuts[index + 1]);
            if (binWidth * (above - below) > contrast) {
                return OptionalDouble.of(thresholds[index]);
            }
        }
        return OptionalDouble.empty();
    }

    /** The classes, from 1. With a halo, the densest class is 1 and all others are 0. */
    Labels labels(boolean halo) {
        int[] labels = volume.voxels()
                .map(voxel -> {
                    float value = volume.values[voxel];
                    int passed = 0;
                    while (passed < thresholds.length && value >= thresholds[passed]) {
                        passed++;
                    }
                    int densest = passed > 0 && passed == thresholds.length ? 1 : 0;
                    return !Float.isFinite(value) ? 0 : halo ? densest : passed + 1;
                })
                .toArray();
        return new Labels(labels, Arrays.stream(labels).max().orElse(0));
    }

    private int[] bestCuts(int classes) {
        double[][] best = new double[classes][BINS + 1];
        int[][] start = new int[classes][BINS + 1];
        Arrays.setAll(best[0], end -> score(0, end));
        for (int last = 1; last < classes; last++) {
            Arrays.fill(best[last], Double.NEGATIVE_INFINITY);
            for (int end = 1; end <= BINS; end++) {
                for (int cut = 1; cut < end; cut++) {
                    double total = best[last - 1][cut] + score(cut, end);
                    if (total > best[last][end]) {
                        best[last][end] = total;
                        start[last][end] = cut;
                    }
                }
            }
        }
        int[] firstBins = new int[classes - 1];
        int end = BINS;
        for (int last = classes - 1; last > 0; last--) {
            end = start[last][end];
            firstBins[last - 1] = end;
        }
        return firstBins;
    }

    /** H(u, v) = S(u, v)^2 / P(u, v), for a class of the bins from one up to, but without, another. */
    private double score(int from, int to) {
        double count = counts[to] - counts[from];
        return count > 0 ? Math.pow(sums[to] - sums[from], 2) / count : Double.NEGATIVE_INFINITY;
    }

    private double meanBin(int from, int to) {
        return (sums[to] - sums[from]) / (counts[to] - counts[from]);
    }

    /** All cuts among empty bins are equally good, and the search gives the first. */
    private double middleOfGap(int cut) {
        int last = cut;
        while (counts[last + 1] == counts[cut]) {
            last++;
        }
        return (cut + last) / 2.0;
    }
}
