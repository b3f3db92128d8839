package dyntomo.deform;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.raster.Lattice;

/**
 * Carries an image to any moment of a {@link Deformation}, by linear interpolation. Beyond a face, the face's value
 * goes on. No offsets are stored, so the memory does not grow with the moments.
 */
final class Carrier {
    private final Deformation deformation;
    private final Lattice lattice;
    private final Offsets offsets;

    Carrier(Deformation deformation, Lattice lattice) {
        this.deformation = deformation;
        this.lattice = lattice;
        offsets = new Offsets(deformation, lattice);
    }

    /** Overwrites the slices with the image at a moment. */
    void carry(float[] image, double moment, float[][] slices) {
        int width = lattice.width();
        int area = lattice.planeSize();
        Points points = new Points();
        offsets.forEach(deformation.at(moment), (row, slice, moved) -> {
            points.find(row, slice, moved);
            float[] target = slices[slice];
            for (int column = 0; column < width; column++) {
                int corner = points.corners[column];
                float value = between(image, corner, width, points.right[column], points.down[column]);
                target[row * width + column] = moved.length < 3
                        ? value
                        : value
                                + points.deeper[column]
                                        * (between(
                                                        image,
                                                        corner + area,
                                                        width,
                                                        points.right[column],
                                                        points.down[column])
                                                - value);
            }
        });
    }

    /** Adds the transpose of {@link #carry} to an image. */
    void addTransposed(float[][] slices, double moment, float[] sum) {
        int width = lattice.width();
        int area = lattice.planeSize();
        Points points = new Points();
        offsets.forEach(deformation.at(moment), (row, slice, moved) -> {
            points.find(row, slice, moved);
            float[] source = slices[slice];
            for (int column = 0; column < width; column++) {
                float value = source[row * width + column];
                float lower = value * points.deeper[column];
                spread(value - lower, points.corners[column], width, points.right[column], points.down[column], sum);
                if (moved.length > 2) {
                    spread(lower, points.corners[column] + area, width, points.right[column], points.down[column], sum);
                }
            }
        });
    }

    /** How far the material at each voxel has moved from one moment to another. */
    Flow flow(double from, double to) {
        Flow start = offsetsAt(from);
        Flow end = offsetsAt(to);
        // The material keeps its place in the image: v + end(p + v) = start(p).
        Flow moved = Flow.still(lattice);
        for (int round = 0; round < 6; round++) {
            Flow last = moved;
            moved = Flow.of(
                    lattice,
                    axis -> Vectors.toFloats(Vectors.minus(
                            Vectors.toDoubles(start.along(axis)), Vectors.toDoubles(last.sample(end.along(axis), 1)))));
        }
        return moved;
    }

    private Flow offsetsAt(double moment) {
        Flow field = Flow.still(lattice);
        int width = lattice.width();
        offsets.forEach(deformation.at(moment), (row, slice, moved) -> {
            for (int axis = 0; axis < moved.length; axis++) {
                System.arraycopy(moved[axis], 0, field.along(axis), (slice * width + row) * width, width);
            }
        });
        return field;
    }

    private static float between(float[] image, int corner, int width, float right, float down) {
        float upper = image[corner] + right * (image[corner + 1] - image[corner]);
        float lower = image[corner + width] + right * (image[corner + width + 1] - image[corner + width]);
        return upper + down * (lower - upper);
    }

    private static void spread(float value, int corner, int width, float right, float down, float[] sum) {
        float lower = value * down;
        float upper = value - lower;
        sum[corner] += upper - upper * right;
        sum[corner + 1] += upper * right;
        sum[corner + width] += lower - lower * right;
        sum[corner + width + 1] += lower * right;
    }

    /** Where the voxels of one line are taken from: the first corner of a cell, and the shares of the way across it. */
    private final class Points {
        /** Places are fixed-point numbers with so many bits after the point, which are quicker to clamp and split. */
        private static final int BITS = 8;

        private static final float UNIT = 1 << BITS;
        private static final int FRACTION = (1 << BITS) - 1;

        private final int[] corners = new int[lattice.width()];
        private final float[] right = new float[corners.length];
        private final float[] down = new float[corners.length];
        private final float[] deeper = new float[corners.length];

        /** Adding this leaves a float's whole number in its last bits, which is quicker to read than to convert. */
        private static final float ROUNDER = 3 << 22;

        private static int fixed(float offset) {
            return Float.floatToRawIntBits(UNIT * offset + ROUNDER) - Float.floatToRawIntBits(ROUNDER);
        }

        void find(int row, int slice, float[][] moved) {
            int width = corners.length;
            int last = ((width - 1) << BITS) - 1;
            for (int column = 0; column < width; column++) {
                int x = Numbers.clamp((column << BITS) + fixed(moved[0][column]), 0, last);
                int y = Numbers.clamp((row << BITS) + fixed(moved[1][column]), 0, last);
                corners[column] = (y >> BITS) * width + (x >> BITS);
                right[column] = (x & FRACTION) / UNIT;
                down[column] = (y & FRACTION) / UNIT;
            }
            int deepest = ((lattice.slices() - 1) << BITS) - 1;
            for (int column = 0; moved.length > 2 && column < width; column++) {
                int z = Numbers.clamp((slice << BITS) + fixed(moved[2][column]), 0, deepest);
                corners[column] += (z >> BITS) * width * width;
                deeper[column] = (z & FRACTION) / UNIT;
            }
        }
    }
}
