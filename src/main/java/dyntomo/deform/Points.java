package dyntomo.deform;

import dyntomo.base.Numbers;
import dyntomo.raster.Lattice;

/** Where the voxels of one line are taken from: the first corner of a cell, and the shares of the way across it. */
final class Points {
    /** Places are fixed-point numbers with so many bits after the point, which are quicker to clamp and split. */
    private static final int BITS = 8;

    private static final float UNIT = 1 << BITS;
    private static final int FRACTION = (1 << BITS) - 1;

    /** Adding this leaves a float's whole number in its last bits, which is quicker to read than to convert. */
    private static final float ROUNDER = 3 << 22;

    private final Lattice lattice;
    private final int[] corners;
    private final float[] right;
    private final float[] down;

    /** Empty in a plane. */
    private final float[] deeper;

    private int first;
    private int slice;

    Points(Lattice lattice) {
        this.lattice = lattice;
        corners = new int[lattice.width()];
        right = new float[corners.length];
        down = new float[corners.length];
        deeper = new float[lattice.slices() > 1 ? corners.length : 0];
    }

    /** Becomes those of a line, whose offsets along each axis are given. */
    void find(int row, int inSlice, float[][] moved) {
        int width = corners.length;
        first = row * width;
        slice = inSlice;
        int last = ((width - 1) << BITS) - 1;
        for (int column = 0; column < width; column++) {
            int x = Numbers.clamp((column << BITS) + fixed(moved[0][column]), 0, last);
            int y = Numbers.clamp((row << BITS) + fixed(moved[1][column]), 0, last);
            corners[column] = (y >> BITS) * width + (x >> BITS);
            right[column] = (x & FRACTION) / UNIT;
            down[column] = (y & FRACTION) / UNIT;
        }
        int deepest = ((lattice.slices() - 1) << BITS) - 1;
        for (int column = 0; column < deeper.length; column++) {
            int z = Numbers.clamp((slice << BITS) + fixed(moved[2][column]), 0, deepest);
            corners[column] += (z >> BITS) * width * width;
            deeper[column] = (z & FRACTION) / UNIT;
        }
    }

    int slice() {
        return slice;
    }

    /** Overwrites this line in its slice with the image's values at the points. */
    void read(float[] image, float[] target) {
        int area = lattice.planeSize();
        for (int column = 0; column < corners.length; column++) {
            float value = between(image, corners[column], column);
            target[first + column] = deeper.length == 0
                    ? value
                    : value + deeper[column] * (between(image, corners[column] + area, column) - value);
        }
    }

    /** Adds the transpose of {@link #read} to an image. */
    void spread(float[] source, float[] sum) {
        int area = lattice.planeSize();
        for (int column = 0; column < corners.length; column++) {
            float value = source[first + column];
            if (deeper.length > 0) {
                float lower = value * deeper[column];
                add(lower, corners[column] + area, column, sum);
                value -= lower;
            }
            add(value, corners[column], column, sum);
        }
    }

    private static int fixed(float offset) {
        return Float.floatToRawIntBits(UNIT * offset + ROUNDER) - Float.floatToRawIntBits(ROUNDER);
    }

    private float between(float[] image, int corner, int column) {
        int below = corner + corners.length;
        float upper = image[corner] + right[column] * (image[corner + 1] - image[corner]);
        float lower = image[below] + right[column] * (image[below + 1] - image[below]);
        return upper + down[column] * (lower - upper);
    }

    private void add(float value, int corner, int column, float[] sum) {
        int below = corner + corners.length;
        float share = right[column];
        float lower = value * down[column];
        float upper = value - lower;
        sum[corner] += upper - upper * share;
        sum[corner + 1] += upper * share;
        sum[below] += lower - lower * share;
        sum[below + 1] += lower * share;
    }
}
