package dyntomo.raster;

import dyntomo.base.Numbers;
import dyntomo.base.PerThread;
import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A Gaussian filter that mirrors the plane at its edges. */
public final class Blur {
    /** So many distances are added in one loop. */
    private static final int GROUP = 3;

    private static final PerThread<float[][]> COLUMNS = new PerThread<>(() -> new float[1][0]);

    /** The weights at distances 0, 1, 2, ..., with zeros that fill the last group. */
    private final float[] weights;

    private final int reach;

    public Blur(double sigma) {
        double[] bell = IntStream.rangeClosed(0, (int) Math.ceil(3 * sigma))
                .mapToDouble(distance -> distance == 0 ? 1 : Math.exp(-distance * distance / (2 * sigma * sigma)))
                .toArray();
        weights = Arrays.copyOf(
                Vectors.toFloats(Vectors.scaled(1 / (2 * Arrays.stream(bell).sum() - 1), bell)),
                1 + GROUP * Numbers.partsOf(bell.length - 1, GROUP));
        reach = bell.length - 1;
    }

    /** The filtered plane, as a new array. */
    public float[] apply(float[] plane, int width) {
        int height = plane.length / width;
        float[] result = new float[plane.length];
        acrossAndTransposed(plane, width, height, result);
        acrossAndTransposed(result, height, width, result);
        return result;
    }

    private void acrossAndTransposed(float[] plane, int width, int height, float[] result) {
        float[][] columns = COLUMNS.get();
        if (columns.length != width || columns[0].length != height) {
            columns = new float[width][height];
            COLUMNS.set(columns);
        }
        Columns.read(plane, width, height, columns, 0);
        filter(columns, result);
    }

    /** Filters down the columns only, and returns them as rows. */
    public float[] downAndTransposed(float[] plane, int width, int height) {
        float[][] rows = new float[height][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(plane, row * width, (row + 1) * width));
        float[] result = new float[plane.length];
        filter(rows, result);
        float[][] columns = new float[width][height];
        Columns.read(result, width, height, columns, 0);
        for (int column = 0; column < width; column++) {
            System.arraycopy(columns[column], 0, result, column * height, height);
        }
        return result;
    }

    /** Filters across the slices of a volume, and returns them in one array. */
    float[] through(float[][] slices) {
        float[] result = new float[slices.length * slices[0].length];
        filter(slices, result);
        return result;
    }

    /** Mixes each line with its neighbours into a plane. Lines are arrays, so that the JIT vectorises the sums. */
    private void filter(float[][] lines, float[] result) {
        float[][] extended = new float[lines.length + 2 * reach][];
        Arrays.setAll(extended, line -> lines[mirrored(line - reach, lines.length)]);
        float[] sum = new float[lines[0].length];
        for (int line = 0; line < lines.length; line++) {
            scale(weights[0], lines[line], sum);
            for (int distance = 1; distance < weights.length; distance += GROUP) {
                addGroup(extended, line + reach, distance, sum);
            }
            System.arraycopy(sum, 0, result, line * sum.length, sum.length);
        }
    }

    private static void scale(float weight, float[] line, float[] scaled) {
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = weight * line[i];
        }
    }

    private void addGroup(float[][] lines, int middle, int near, float[] sum) {
        int between = Math.min(near + 1, reach);
        int far = Math.min(near + 2, reach);
        float[] nearAbove = lines[middle - near];
        float[] nearBelow = lines[middle + near];
        float[] above = lines[middle - between];
        float[] below = lines[middle + between];
        float[] farAbove = lines[middle - far];
        float[] farBelow = lines[middle + far];
        float nearWeight = weights[near];
        float weight = weights[near + 1];
        float farWeight = weights[near + 2];
        for (int i = 0; i < sum.length; i++) {
            sum[i] += nearWeight * (nearAbove[i] + nearBelow[i])
                    + weight * (above[i] + below[i])
                    + farWeight * (farAbove[i] + farBelow[i]);
        }
    }

    private static int mirrored(int index, int length) {
        int folded = Math.floorMod(index, 2 * length);
        return folded < length ? folded : 2 * length - 1 - folded;
    }
}
