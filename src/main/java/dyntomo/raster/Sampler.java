package dyntomo.raster;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bilinear interpolation of planes at a fixed point for each pixel, and its transpose. It is fast where neighbouring
 * pixels have neighbouring points.
 *
 * <p>Each square between four pixels keeps the fractions of the first point in it. So all squares are interpolated in
 * one loop that the JIT vectorises, and the results are copied to their pixels in runs. The few points that share a
 * square with an earlier one are strays, which are interpolated one by one.
 */
public final class Sampler {
    private static final Scratch SCRATCH = new Scratch(4);

    private final int width;

    /** For each square, by its top left pixel. */
    private final float[] rightShares;

    private final float[] downShares;

    /** Three numbers a run: the first pixel, the first square and the length. */
    private final int[] runs;

    /** Two numbers a stray in each: the pixel and the square, and the shares to the right and down. */
    private final int[] strays;

    private final float[] strayShares;

    /**
     * Takes, for each pixel, the top left pixel of its point's square, and how far right and down in that the point is.
     * A point on the last row or column has a share of 0 beyond it.
     */
    public Sampler(int width, int[] squares, float[] right, float[] down) {
        this.width = width;
        rightShares = new float[squares.length];
        downShares = new float[squares.length];
        boolean[] taken = new boolean[squares.length];
        IntStream.Builder found = IntStream.builder();
        IntStream.Builder left = IntStream.builder();
        for (int pixel = 0; pixel < squares.length; ) {
            int first = pixel;
            int square = squares[first];
            for (; pixel < squares.length && squares[pixel] == square && !taken[square]; pixel++, square++) {
                taken[square] = true;
            }
            if (pixel == first) {
                left.add(pixel++).add(square);
            } else {
                System.arraycopy(right, first, rightShares, squares[first], pixel - first);
                System.arraycopy(down, first, downShares, squares[first], pixel - first);
                found.add(first).add(squares[first]).add(pixel - first);
            }
        }
        runs = found.build().toArray();
        strays = left.build().toArray();
        strayShares = new float[strays.length];
        for (int stray = 0; stray < strays.length; stray += 2) {
            strayShares[stray] = right[strays[stray]];
            strayShares[stray + 1] = down[strays[stray]];
        }
    }

    /** Overwrites the samples. */
    public void apply(float[] plane, float[] samples) {
        float[][] scratch = SCRATCH.planes(plane.length);
        float[] beside = shifted(plane, -1, scratch[0]);
        float[] below = shifted(plane, -width, scratch[1]);
        float[] far = shifted(plane, -width - 1, scratch[2]);
        for (int stray = 0; stray < strays.length; stray += 2) {
            int square = strays[stray + 1];
            float upper = Bilinear.between(plane[square], beside[square], strayShares[stray]);
            float lower = Bilinear.between(below[square], far[square], strayShares[stray]);
            samples[strays[stray]] = Bilinear.between(upper, lower, strayShares[stray + 1]);
        }
        interpolate(plane, beside, below, far, rightShares, downShares);
        for (int run = 0; run < runs.length; run += 3) {
            System.arraycopy(far, runs[run + 1], samples, runs[run], runs[run + 2]);
        }
    }

    /** Adds the transpose of some samples, times a factor, to a sum. */
    public void addTransposed(float[] samples, float factor, float[] sum) {
        float[][] scratch = SCRATCH.planes(sum.length);
        float[] below = scratch[0];
        float[] beside = scratch[1];
        float[] far = scratch[2];
        Arrays.fill(below, 0);
        for (int run = 0; run < runs.length; run += 3) {
            System.arraycopy(samples, runs[run], below, runs[run + 1], runs[run + 2]);
        }
        splitDown(below, factor, downShares, rightShares, sum, beside);
        splitRight(below, rightShares, far);
        for (int stray = 0; stray < strays.length; stray += 2) {
            int square = strays[stray + 1];
            float value = factor * samples[strays[stray]];
            float lower = value * strayShares[stray + 1];
            float upper = value - lower;
            sum[square] += upper - upper * strayShares[stray];
            beside[square] += upper * strayShares[stray];
            below[square] += lower - lower * strayShares[stray];
            far[square] += lower * strayShares[stray];
        }
        add(shifted(beside, 1, scratch[3]), shifted(below, width, beside), shifted(far, width + 1, below), sum);
    }

    /** Copies a plane so many places on, or back, and fills the gap with zeros. */
    public static float[] shifted(float[] plane, int places, float[] copy) {
        int gap = Math.min(Math.abs(places), plane.length);
        int kept = plane.length - gap;
        System.arraycopy(plane, places > 0 ? 0 : gap, copy, places > 0 ? gap : 0, kept);
        Arrays.fill(copy, places > 0 ? 0 : kept, places > 0 ? gap : plane.length, 0);
        return copy;
    }

    /** The result replaces the far corners. */
    private static void interpolate(
            float[] near, float[] beside, float[] below, float[] far, float[] right, float[] down) {
        for (int i = 0; i < far.length; i++) {
            far[i] = Bilinear.between(
                    Bilinear.between(near[i], beside[i], right[i]),
                    Bilinear.between(below[i], far[i], right[i]),
                    down[i]);
        }
    }

    /** Hands out the upper part of each value, and leaves the lower. */
    private static void splitDown(
            float[] values, float factor, float[] down, float[] right, float[] near, float[] beside) {
        for (int i = 0; i < values.length; i++) {
            float value = factor * values[i];
            float lower = value * down[i];
            float moved = (value - lower) * right[i];
            near[i] += value - lower - moved;
            beside[i] = moved;
            values[i] = lower;
        }
    }

    private static void splitRight(float[] values, float[] right, float[] beside) {
        for (int i = 0; i < values.length; i++) {
            float value = values[i];
            float moved = value * right[i];
            values[i] = value - moved;
            beside[i] = moved;
        }
    }

    private static void add(float[] first, float[] second, float[] third, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += first[i] + second[i] + third[i];
        }
    }
}
