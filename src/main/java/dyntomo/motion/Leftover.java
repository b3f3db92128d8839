package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.raster.Lattice;
import dyntomo.raster.Slopes;
import dyntomo.raster.WeightedMedian;

/**
 * The size of the change that the robust flow leaves unexplained in a pair of planes, in units of the typical slope.
 * Flat pixels do not count, or an empty background would hide the noise of a sample.
 */
record Leftover(double mean, double median) {
    /** A pixel counts less where the slope is below this. */
    private static final double FLAT = 0.1;

    /** Below the first median the frames are clean, and above the second the noise outweighs any edge. */
    private static final double CLEAN = 0.05;

    private static final double SWAMPED = 0.3;

    /** The mean is 1.18 medians for Gaussian noise, up to 1.6 for streaks, and 2 or more where things are covered. */
    private static final double EVEN = 1.7;

    static Leftover of(float[] earlier, float[] later, int width, Progress progress) {
        Lattice plane = ImagePair.lattice(earlier, later, width);
        Level before = Level.of(earlier, plane, 1);
        Level after = Level.of(later, plane, 1);
        Comparison comparison = Comparison.of(before, after, new RobustFlow(progress).between(before, after));
        Slopes slopes = Slopes.of(comparison.mean(), width);
        float[] sizes = new float[plane.size()];
        float[] weights = new float[plane.size()];
        double sum = 0;
        double total = Double.MIN_NORMAL;
        for (int pixel = 0; pixel < sizes.length; pixel++) {
            double slope = Math.hypot(slopes.right()[pixel], slopes.down()[pixel]);
            sizes[pixel] = Math.abs(comparison.change()[pixel]);
            weights[pixel] = (float) (comparison.trust()[pixel] * Math.min(1, slope / FLAT));
            sum += weights[pixel] * sizes[pixel];
            total += weights[pixel];
        }
        return new Leftover(sum / total, WeightedMedian.of(sizes, weights, sizes.length));
    }

    boolean isNoise() {
        return median > SWAMPED || (median > CLEAN && mean < EVEN * median);
    }
}
