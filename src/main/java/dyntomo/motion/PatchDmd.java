package dyntomo.motion;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;

/**
 * Dynamic mode decomposition of rank one on each patch, M = after before' / (|before|^2 + zeta), as in section 3 of A.
 * Keating and M. Pasha, "A scalable sequential framework for dynamic inverse problems via model parameter estimation"
 * (2026). A patch as large as the image gives their M2, and smaller ones M3. Patches at the right and bottom edges may
 * be cut.
 */
public final class PatchDmd implements Motion {
    private final float[] before;
    private final float[] after;
    private final int width;
    private final int patch;

    /** 1 / (|before|^2 + zeta) for each patch. */
    private final double[] gains;

    /** Takes the two images. */
    public PatchDmd(float[] before, float[] after, int width, int patch, double zeta) {
        this.before = before;
        this.after = after;
        this.width = width;
        this.patch = Math.min(patch, Math.max(width, before.length / width));
        gains = Vectors.map(
                products(before, Vectors.toDoubles(before)), energy -> energy + zeta > 0 ? 1 / (energy + zeta) : 0);
    }

    @Override
    public double[] apply(double[] image) {
        return spread(after, Vectors.times(gains, products(before, image)));
    }

    @Override
    public double[] applyTransposed(double[] image) {
        return spread(before, Vectors.times(gains, products(after, image)));
    }

    /** The inner product of two images on each patch. */
    private double[] products(float[] first, double[] second) {
        int height = first.length / width;
        int across = Numbers.partsOf(width, patch);
        double[] sums = new double[across * Numbers.partsOf(height, patch)];
        for (int row = 0; row < height; row++) {
            int index = row / patch * across;
            for (int from = row * width, end = from + width; from < end; from += patch, index++) {
                double sum = 0;
                for (int pixel = from; pixel < Math.min(end, from + patch); pixel++) {
                    sum += first[pixel] * second[pixel];
                }
                sums[index] += sum;
            }
        }
        return sums;
    }

    /** An image with each patch times its factor. */
    private double[] spread(float[] image, double[] factors) {
        int across = Numbers.partsOf(width, patch);
        double[] scaled = new double[image.length];
        for (int row = 0; row < image.length / width; row++) {
            int index = row / patch * across;
            for (int from = row * width, end = from + width; from < end; from += patch, index++) {
                for (int pixel = from; pixel < Math.min(end, from + patch); pixel++) {
                    scaled[pixel] = factors[index] * image[pixel];
                }
            }
        }
        return scaled;
    }
}
