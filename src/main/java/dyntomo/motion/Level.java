package dyntomo.motion;

import dyntomo.raster.Axis;
import dyntomo.raster.Blur;
import dyntomo.raster.Lattice;
import java.util.ArrayList;
import java.util.List;

/**
 * One frame, a plane or a volume, at one scale. Its mean is 0 and the root mean square of its gradient is 1, whatever
 * the other frame's brightness is.
 *
 * @param depth how many pixels apart the slices lie
 * @param known the share of each voxel that was measured
 */
record Level(Lattice lattice, double depth, float[] values, float[] known) {
    /** The blur that makes differences a fair gradient, in voxels. */
    private static final double BLUR = 0.6;

    /** The ratio of the sides of neighbouring levels. */
    private static final double RATIO = 0.7;

    /** A gradient below this share of the values is rounding error. */
    private static final double FLAT = 1e-6;

    /** A pyramid shrinks no side below so many voxels. */
    private static final int COARSEST = 8;

    /** The finest level of a frame. Values that are not finite are unknown. */
    static Level of(float[] frame, Lattice lattice, double depth) {
        double sum = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        int count = 0;
        for (float value : frame) {
            if (Float.isFinite(value)) {
                sum += value;
                least = Math.min(least, value);
                most = Math.max(most, value);
                count++;
            }
        }
        float[] values = new float[frame.length];
        float[] known = new float[frame.length];
        // A flat frame tells as little as an unknown one.
        for (int voxel = 0; most > least && voxel < frame.length; voxel++) {
            if (Float.isFinite(frame[voxel])) {
                values[voxel] = (float) ((frame[voxel] - sum / count) / (most - least));
                known[voxel] = 1;
            }
        }
        Blur blur = new Blur(BLUR);
        return new Level(lattice, depth, values, known).filtered(blur, blur, lattice);
    }

    int longestSide() {
        return Math.max(lattice.slices(), Math.max(lattice.width(), lattice.height()));
    }

    /** Ever smaller copies, from this one on. Slices that lie far apart are kept until the pixels have caught up. */
    List<Level> pyramid() {
        List<Level> levels = new ArrayList<>(List.of(this));
        double pixel = Math.min(1, depth);
        Level last = this;
        while (last.longestSide() * RATIO > COARSEST) {
            pixel /= RATIO;
            Lattice from = last.lattice;
            Lattice to = new Lattice(
                    shrunk(lattice.width(), pixel),
                    shrunk(lattice.height(), pixel),
                    shrunk(lattice.slices(), pixel / depth));
            last = last.filtered(
                    blurFor(Math.max((double) from.width() / to.width(), (double) from.height() / to.height())),
                    blurFor((double) from.slices() / to.slices()),
                    to);
            levels.add(last);
        }
        return levels;
    }

    private static int shrunk(int length, double factor) {
        return Math.min(length, Math.max(COARSEST, (int) Math.round(length / factor)));
    }

    /** This much more blur keeps it the same in voxels that are larger by a factor. */
    private static Blur blurFor(double factor) {
        return new Blur(BLUR * Math.sqrt(factor * factor - 1));
    }

    /** Only known voxels count in a mean, so the rim of a hole is filled from its surroundings. */
    private Level filtered(Blur within, Blur across, Lattice other) {
        float[] weighted = new float[values.length];
        for (int voxel = 0; voxel < values.length; voxel++) {
            weighted[voxel] = values[voxel] * known[voxel];
        }
        float[] means = lattice.resized(lattice.blurred(weighted, within, across), other);
        float[] shares = lattice.resized(lattice.blurred(known, within, across), other);
        for (int voxel = 0; voxel < means.length; voxel++) {
            means[voxel] /= Math.max(shares[voxel], Float.MIN_NORMAL);
        }
        double slope = slope(other, means, shares);
        float gain = slope > FLAT ? (float) (1 / slope) : 0;
        for (int voxel = 0; voxel < means.length; voxel++) {
            means[voxel] *= gain;
        }
        double pixel = Math.max((double) lattice.width() / other.width(), (double) lattice.height() / other.height());
        return new Level(other, depth * lattice.slices() / other.slices() / pixel, means, shares);
    }

    private static double slope(Lattice lattice, float[] values, float[] known) {
        double energy = 0;
        double weight = Double.MIN_NORMAL;
        for (int axis = 0; axis < lattice.axes(); axis++) {
            float[] slopes = new Axis(lattice, axis).slopes(values);
            for (int voxel = 0; voxel < values.length; voxel++) {
                energy += known[voxel] * slopes[voxel] * slopes[voxel];
                weight += known[voxel];
            }
        }
        return Math.sqrt(energy * lattice.axes() / weight);
    }
}
