package dyntomo.raster;

import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A Gaussian filter that mirrors the plane at its edges. */
public final class Blur {
    /** The weights at distances 0, 1, 2, ... */
    private final float[] weights;

    public Blur(double sigma) {
        double[] bell = IntStream.rangeClosed(0, (int) Math.ceil(3 * sigma))
                .mapToDouble(distance -> distance == 0 ? 1 : Math.exp(-distance * distance / (2 * sigma * sigma)))
                .toArray();
        weights = Vectors.toFloats(Vectors.scaled(1 / (2 * Arrays.stream(bell).sum() - 1), bell));
    }

    /** The filtered plane, as a new array. */
    public float[] apply(float[] plane, int width) {
        int height = plane.length / width;
        return downAndTransposed(downAndTransposed(plane, width, height), height, width);
    }

    /** Filters down the columns only, and returns them as rows. */
    public float[] downAndTransposed(float[] plane, int width, int height) {
        // Rows are arrays of their own, so that the JIT vectorises the sums.
        float[][] rows = new float[height][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(plane, row * width, (row + 1) * width));
        float[] result = new float[plane.length];
        float[] sum = new float[width];
        for (int row = 0; row < height; row++) {
            Arrays.fill(sum, 0);
            add(weights[0] / 2, rows[row], rows[row], sum);
            for (int distance = 1; distance < weights.length; distance++) {
                add(
                        weights[distance],
                        rows[mirrored(row - distance, height)],
                        rows[mirrored(row + distance, height)],
                        sum);
            }
            for (int column = 0; column < width; column++) {
                result[column * height + row] = sum[column];
            }
        }
        return result;
    }

    private static void add(float weight, float[] above, float[] below, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * (above[i] + below[i]);
        }
    }

    private static int mirrored(int index, int length) {
        int folded = Math.floorMod(index, 2 * length);
        return folded < length ? folded : 2 * length - 1 - folded;
    }
}
