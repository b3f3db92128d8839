package dyntomo.segment;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The densities of one frame, as one array that runs along X, then Y, then Z. */
final class Volume {
    final int width;
    final int height;
    final int slices;
    final Spacing spacing;
    final float[] values;

    Volume(int width, int height, Spacing spacing, float[] values) {
        this.width = width;
        this.height = height;
        this.spacing = spacing;
        this.values = values;
        slices = values.length / (width * height);
    }

    static Volume of(Hyperstack image, int frame, Spacing spacing, Progress progress) {
        Shape shape = image.shape();
        float[] values = new float[shape.planeSize() * shape.slices()];
        for (int slice = 0; slice < shape.slices(); slice++) {
            progress.update("Reading", (double) slice / shape.slices());
            System.arraycopy(
                    image.plane(frame * shape.slices() + slice),
                    0,
                    values,
                    slice * shape.planeSize(),
                    shape.planeSize());
        }
        return new Volume(shape.width(), shape.height(), spacing, values);
    }

    int planeSize() {
        return width * height;
    }

    int column(int voxel) {
        return voxel % width;
    }

    int row(int voxel) {
        return voxel / width % height;
    }

    int slice(int voxel) {
        return voxel / planeSize();
    }

    /** Whether a voxel holds a density that has a logarithm. */
    boolean isFilled(int voxel) {
        return values[voxel] > 0 && values[voxel] < Float.POSITIVE_INFINITY;
    }

    IntStream voxels() {
        return IntStream.range(0, values.length);
    }

    IntStream voxelsOf(int slice) {
        return IntStream.range(slice * planeSize(), (slice + 1) * planeSize());
    }

    DoubleStream densities(IntStream voxels) {
        return voxels.mapToDouble(voxel -> values[voxel]);
    }

    /** The same grid with other values. */
    Volume with(IntToDoubleFunction value) {
        float[] others = new float[values.length];
        Threads.forEach(
                slices, slice -> voxelsOf(slice).forEach(voxel -> others[voxel] = (float) value.applyAsDouble(voxel)));
        return new Volume(width, height, spacing, others);
    }

    /** The slices from one up to, but without, another. */
    Volume part(int from, int to) {
        return to - from == slices
                ? this
                : new Volume(width, height, spacing, Arrays.copyOfRange(values, from * planeSize(), to * planeSize()));
    }
}
