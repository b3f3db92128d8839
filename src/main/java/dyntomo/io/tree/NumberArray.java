package dyntomo.io.tree;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/**
 * An array in a file, which is read one tile at a time. Axes are listed from the slowest to the fastest.
 *
 * @param tile the extent of the pieces that the file gives cheaply
 * @param tiles the values of the tile that starts at a corner, laid out as a whole tile even at the array's edge
 */
public record NumberArray(int[] extent, int[] tile, Function<int[], double[]> tiles) {
    private static final int LONGEST_RUN = 1 << 16;

    /** Values that follow one another in a file. */
    @FunctionalInterface
    public interface Run {
        double[] read(long first, int count);
    }

    /** Receives a value and its place in the reader's own order. */
    @FunctionalInterface
    public interface Target {
        void set(int place, double value);
    }

    /** An array that is stored in one run. */
    public static NumberArray unbroken(int[] extent, Run run) {
        int[] tile = runTile(extent);
        return new NumberArray(extent, tile, corner -> {
            long first = 0;
            for (int axis = 0; axis < extent.length; axis++) {
                first = first * extent[axis] + corner[axis];
            }
            return run.read(first, (int) Math.min(product(tile), product(extent) - first));
        });
    }

    /** A tile of a handy size whose values follow one another in the array. */
    static int[] runTile(int[] extent) {
        int[] tile = new int[extent.length];
        int room = LONGEST_RUN;
        for (int axis = extent.length - 1; axis >= 0; axis--) {
            tile[axis] = Numbers.clamp(extent[axis], 1, room);
            room /= tile[axis];
        }
        return tile;
    }

    /** The planes of an image, with the axes T, Z, Y and X. */
    public static NumberArray of(Hyperstack planes) {
        Shape shape = planes.shape();
        return new NumberArray(
                new int[] {shape.frames(), shape.slices(), shape.height(), shape.width()},
                new int[] {1, 1, shape.height(), shape.width()},
                corner -> Vectors.toDoubles(planes.plane(corner[0] * shape.slices() + corner[1])));
    }

    public static long product(int[] lengths) {
        return Arrays.stream(lengths).asLongStream().reduce(1, Math::multiplyExact);
    }

    public int rank() {
        return extent.length;
    }

    public long size() {
        return product(extent);
    }

    /** The number of axes that are longer than 1. */
    public int longAxes() {
        return (int) Arrays.stream(extent).filter(length -> length > 1).count();
    }

    /** The same array with each value changed. */
    public NumberArray map(DoubleUnaryOperator change) {
        return new NumberArray(
                extent,
                tile,
                tiles.andThen(values -> Arrays.stream(values).map(change).toArray()));
    }

    /** Every value, in the file's order. */
    public double[] all() {
        Require.within("the length of a list in the file", size(), 0, Limits.LONGEST_AXIS);
        Memory.require((double) Double.BYTES * size(), "the size of the file's arrays");
        double[] values = new double[(int) size()];
        visit(new int[rank()], extent, strides(extent), (place, value) -> values[place] = value, Progress.NONE);
        return values;
    }

    /** Reads the box between two corners. A value's place is its distance from the first, times the strides. */
    public void visit(int[] from, int[] to, int[] strides, Target target, Progress progress) {
        if (size() == 0) {
            return;
        }
        int[] first = each(axis -> from[axis] / tile[axis]);
        int[] last = each(axis -> (to[axis] - 1) / tile[axis] + 1);
        double count = (double) product(each(axis -> last[axis] - first[axis]));
        int[] index = first.clone();
        int[] within = strides(tile);
        long done = 0;
        do {
            progress.update("Reading", done++ / count);
            int[] corner = each(axis -> index[axis] * tile[axis]);
            int[] low = each(axis -> Math.max(from[axis], corner[axis]));
            int[] high = each(axis -> Math.min(to[axis], corner[axis] + tile[axis]));
            double[] values = tiles.apply(corner);
            int[] at = low.clone();
            int fastest = rank() - 1;
            do {
                int source = 0;
                int place = 0;
                for (int axis = 0; axis < at.length; axis++) {
                    source += (at[axis] - corner[axis]) * within[axis];
                    place += (at[axis] - from[axis]) * strides[axis];
                }
                for (int step = 0; step < high[fastest] - low[fastest]; step++) {
                    target.set(place + step * strides[fastest], values[source + step]);
                }
            } while (advance(at, low, high, fastest));
        } while (advance(index, first, last, rank()));
    }

    private int[] each(IntUnaryOperator ofAxis) {
        int[] values = new int[rank()];
        Arrays.setAll(values, ofAxis);
        return values;
    }

    private static int[] strides(int[] lengths) {
        int[] strides = new int[lengths.length];
        int stride = 1;
        for (int axis = lengths.length - 1; axis >= 0; axis--) {
            strides[axis] = stride;
            stride *= lengths[axis];
        }
        return strides;
    }

    /** Counts on along the first few axes, and says whether the index is still in the box. */
    private static boolean advance(int[] index, int[] from, int[] to, int axes) {
        for (int axis = axes - 1; axis >= 0; axis--) {
            if (++index[axis] < to[axis]) {
                return true;
            }
            index[axis] = from[axis];
        }
        return false;
    }
}
