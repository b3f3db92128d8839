package dyntomo.io.scanner;

import dyntomo.base.Progress;
import dyntomo.io.tree.NumberArray;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Several arrays of one rank as one, along a new first axis. Where one is shorter than the rest, it is NaN. */
final class Stacked {
    private Stacked() {}

    static NumberArray of(List<NumberArray> arrays) {
        int rank = arrays.get(0).rank();
        int[] tile = arrays.get(0).tile();
        int[] extent = IntStream.range(0, rank)
                .map(axis -> arrays.stream()
                        .mapToInt(array -> array.extent()[axis])
                        .max()
                        .orElseThrow())
                .toArray();
        int[] strides = IntStream.range(0, rank)
                .map(axis -> (int) NumberArray.product(Arrays.copyOfRange(tile, axis + 1, rank)))
                .toArray();
        return new NumberArray(before(arrays.size(), extent), before(1, tile), corner -> {
            NumberArray array = arrays.get(corner[0]);
            int[] from = Arrays.copyOfRange(corner, 1, corner.length);
            int[] to = IntStream.range(0, rank)
                    .map(axis -> Math.min(from[axis] + tile[axis], array.extent()[axis]))
                    .toArray();
            double[] values = new double[(int) NumberArray.product(tile)];
            Arrays.fill(values, Double.NaN);
            if (IntStream.range(0, rank).allMatch(axis -> from[axis] < to[axis])) {
                array.visit(from, to, strides, (place, value) -> values[place] = value, Progress.NONE);
            }
            return values;
        });
    }

    private static int[] before(int first, int[] rest) {
        return IntStream.concat(IntStream.of(first), Arrays.stream(rest)).toArray();
    }
}
