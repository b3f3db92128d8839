package dyntomo.segment;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The one value that a scanner writes outside its field of view. It is no material, and not the air either. */
final class Padding {
    /** A disc fills 0.785 of the square around it. */
    private static final double LEAST_FILL = 0.74;
    /** A field of view spans nearly the whole image, and a sample seldom does. */
    private static final double WIDE = 0.88;
    /** A narrower field is taken for one only if a sample fills this share of it, so that it is no sample itself. */
    private static final double LEAST_SAMPLE = 0.08;
    /** In pixels. */
    private static final int UNDER_EDGE = 2;

    private Padding() {}

    /** The value of the corners, if it surrounds a centred disc or box whose rim is air and which holds a sample. */
    static OptionalDouble of(Volume volume) {
        Volume slice = volume.part(volume.slices / 2, volume.slices / 2 + 1);
        float value = slice.values[0];
        int[] left = IntStream.range(0, slice.height)
                .map(row -> run(slice, row, 1, value))
                .toArray();
        int[] rows = IntStream.range(0, slice.height)
                .filter(row -> left[row] < slice.width)
                .toArray();
        if (!Float.isFinite(value) || rows.length == 0 || slice.values[slice.planeSize() - 1] != value) {
            return OptionalDouble.empty();
        }
        int[] right = IntStream.range(0, slice.height)
                .map(row -> run(slice, row, -1, value))
                .toArray();
        double lopsided = Quantile.ofFew(Arrays.stream(rows).mapToDouble(row -> Math.abs(left[row] - right[row])), 0.9);
        int[] widths = Arrays.stream(rows)
                .map(row -> slice.width - left[row] - right[row])
                .toArray();
        double widest = Arrays.stream(widths).max().orElseThrow();
        int high = rows[rows.length - 1] - rows[0] + 1;
        if (lopsided > 2
                || Math.abs(rows[0] + rows[rows.length - 1] + 1 - slice.height) > 2
                || Arrays.stream(widths).sum() < LEAST_FILL * widest * high) {
            return OptionalDouble.empty();
        }
        boolean wide = Math.max(widest, high) >= WIDE * Math.min(slice.width, slice.height);
        if (!wide && Math.abs(widest - high) > 2) {
            return OptionalDouble.empty();
        }
        // The blurred edge of a sample may pass for air, but not what lies under it.
        double[] rim = Arrays.stream(rows)
                .filter(row -> slice.width - left[row] - right[row] > 2 * UNDER_EDGE)
                .flatMap(row -> IntStream.of(
                        row * slice.width + left[row] + UNDER_EDGE,
                        (row + 1) * slice.width - 1 - right[row] - UNDER_EDGE))
                .mapToDouble(voxel -> slice.values[voxel])
                .toArray();
        return rim.length > 0 && enclosesAir(new Materials(removed(volume, value)), value, rim, wide)
                ? OptionalDouble.of(value)
                : OptionalDouble.empty();
    }

    /** A copy in which the padding at both ends of each row is not a number. */
    static Volume removed(Volume volume, double value) {
        float[] values = volume.values.clone();
        for (int row = 0; row < volume.height * volume.slices; row++) {
            int start = row * volume.width;
            Arrays.fill(values, start, start + run(volume, row, 1, value), Float.NaN);
            Arrays.fill(values, start + volume.width - run(volume, row, -1, value), start + volume.width, Float.NaN);
        }
        return new Volume(volume.width, volume.height, volume.spacing, values);
    }

    private static boolean enclosesAir(Materials field, double padding, double[] rim, boolean wide) {
        double air = field.air.level();
        double range = field.top - air;
        double edge = Quantile.ofFew(Arrays.stream(rim), 0.5);
        boolean rimIsAir = Math.abs(edge - air) < Math.min(0.15 * range, 0.5 * Math.abs(edge - padding));
        boolean holdsSample = range > 5 * field.air.spread();
        boolean noisy = Arrays.stream(rim).filter(value -> value == edge).count() < rim.length / 2;
        double sample =
                field.matter.stream().mapToDouble(Materials.Material::voxels).sum();
        return rimIsAir
                && holdsSample
                && (wide || padding > air || (noisy && sample > LEAST_SAMPLE * field.air.voxels()));
    }

    /** How many voxels have a value, from the start of a row forwards or from its end backwards. */
    private static int run(Volume volume, int row, int way, double value) {
        int first = way > 0 ? row * volume.width : (row + 1) * volume.width - 1;
        int length = 0;
        while (length < volume.width && volume.values[first + way * length] == value) {
            length++;
        }
        return length;
    }
}
