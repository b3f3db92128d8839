package dyntomo.raster;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The extent of a volume whose values lie in one array, row by row and slice by slice. A plane has one slice. */
public record Lattice(int width, int height, int slices) {
    public int planeSize() {
        return width * height;
    }

    public int size() {
        return planeSize() * slices;
    }

    /** 2 for a plane, and 3 for a volume. */
    public int axes() {
        return slices > 1 ? 3 : 2;
    }

    /** A copy of one slice. */
    public float[] slice(float[] values, int slice) {
        return Arrays.copyOfRange(values, slice * planeSize(), (slice + 1) * planeSize());
    }

    /** Slices in one array. A lone slice is not copied. */
    public static float[] joined(List<float[]> slices) {
        if (slices.size() == 1) {
            return slices.get(0);
        }
        FloatBuffer all = FloatBuffer.allocate(
                Math.toIntExact(slices.stream().mapToLong(slice -> slice.length).sum()));
        slices.forEach(all::put);
        return all.array();
    }

    /** A new array, filtered within the slices and then across them. */
    public float[] blurred(float[] values, Blur within, Blur across) {
        List<float[]> planes = eachSlice(values, plane -> within.apply(plane, width));
        return slices == 1 ? planes.get(0) : across.through(planes.toArray(float[][]::new));
    }

    /** The same space on another lattice, as a new array. To shrink by more than half, blur first. */
    public float[] resized(float[] values, Lattice other) {
        List<float[]> planes = eachSlice(values, plane -> Bilinear.resized(plane, width, other.width, other.height));
        if (other.slices == slices) {
            return joined(planes);
        }
        float[] resized = new float[other.size()];
        for (int slice = 0; slice < other.slices; slice++) {
            float place = Bilinear.source(slice, slices, other.slices);
            float[] upper = planes.get((int) place);
            float[] lower = planes.get(Math.min((int) place + 1, slices - 1));
            for (int pixel = 0, first = slice * upper.length; pixel < upper.length; pixel++) {
                resized[first + pixel] = Bilinear.between(upper[pixel], lower[pixel], place - (int) place);
            }
        }
        return resized;
    }

    /** Reads between the voxels. Beyond a face, the face's value goes on. */
    public float at(float[] values, float column, float row, float slice) {
        if (slices == 1) {
            return Bilinear.at(values, 0, width, height, column, row);
        }
        float z = slice < 0 ? 0 : slice > slices - 1 ? slices - 1 : slice;
        int upper = Math.min((int) z, slices - 2);
        return Bilinear.between(
                Bilinear.at(values, upper * planeSize(), width, height, column, row),
                Bilinear.at(values, (upper + 1) * planeSize(), width, height, column, row),
                z - upper);
    }

    private List<float[]> eachSlice(float[] values, UnaryOperator<float[]> change) {
        return IntStream.range(0, slices)
                .mapToObj(slice -> change.apply(slices == 1 ? values : slice(values, slice)))
                .toList();
    }
}
