package dyntomo.raster;

import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The points of a {@link Sampler} that lie in some successive squares, each of which goes by its top left pixel.
 *
 * <p>A square keeps the fractions of the first point in it. So all are interpolated in one loop that the JIT
 * vectorises, and the results are copied to their pixels in runs. The few points that share a square with an earlier
 * one are strays, which are interpolated one by one.
 *
 * @param first the square from which the others count
 * @param right for each square, how far right its point is
 * @param down how far down
 * @param runs three numbers a run: the first pixel, the first square and the length
 * @param strays two numbers each: the pixel and the square
 * @param strayShares two numbers each: the shares to the right and down
 */
record SquareBand(int width, int first, float[] right, float[] down, int[] runs, int[] strays, float[] strayShares) {
    private static final Scratch SCRATCH = new Scratch(5);

    /** Collects the points. It takes the shares of every pixel. */
    static final class Builder {
        private final int width;
        private final int first;
        private final float[] allRight;
        private final float[] allDown;
        private final float[] right;
        private final float[] down;
        private final IntStream.Builder runs = IntStream.builder();
        private final IntStream.Builder strays = IntStream.builder();

        Builder(int width, int first, int length, float[] allRight, float[] allDown) {
            this.width = width;
            this.first = first;
            this.allRight = allRight;
            this.allDown = allDown;
            right = new float[length];
            down = new float[length];
        }

        void addRun(int pixel, int square, int length) {
            System.arraycopy(allRight, pixel, right, square - first, length);
            System.arraycopy(allDown, pixel, down, square - first, length);
            runs.add(pixel).add(square - first).add(length);
        }

        void addStray(int pixel, int square) {
            strays.add(pixel).add(square - first);
        }

        SquareBand build() {
            int[] places = strays.build().toArray();
            float[] shares = new float[places.length];
            for (int stray = 0; stray < places.length; stray += 2) {
                shares[stray] = allRight[places[stray]];
                shares[stray + 1] = allDown[places[stray]];
            }
            return new SquareBand(width, first, right, down, runs.build().toArray(), places, shares);
        }
    }

    /** Overwrites the samples of its points. */
    void apply(float[] plane, float[] samples) {
        float[][] scratch = scratch();
        float[] near = window(plane, first, scratch[0]);
        float[] beside = window(plane, first + 1, scratch[1]);
        float[] below = window(plane, first + width, scratch[2]);
        float[] far = window(plane, first + width + 1, scratch[3]);
        for (int stray = 0; stray < strays.length; stray += 2) {
            int square = strays[stray + 1];
            float upper = Bilinear.between(near[square], beside[square], strayShares[stray]);
            float lower = Bilinear.between(below[square], far[square], strayShares[stray]);
            samples[strays[stray]] = Bilinear.between(upper, lower, strayShares[stray + 1]);
        }
        interpolate(near, beside, below, far, right, down);
        for (int run = 0; run < runs.length; run += 3) {
            System.arraycopy(far, runs[run + 1], samples, runs[run], runs[run + 2]);
        }
    }

    /** Adds the transpose of those samples, times a factor, to a sum. */
    void addTransposed(float[] samples, float factor, float[] sum) {
        float[][] scratch = scratch();
        float[] near = window(sum, first, scratch[0]);
        float[] beside = scratch[1];
        float[] below = scratch[2];
        float[] far = scratch[3];
        System.arraycopy(scratch[4], 0, below, 0, right.length);
        for (int run = 0; run < runs.length; run += 3) {
            System.arraycopy(samples, runs[run], below, runs[run + 1], runs[run + 2]);
        }
        splitDown(below, factor, down, right, near, beside);
        splitRight(below, right, far);
        for (int stray = 0; stray < strays.length; stray += 2) {
            int square = strays[stray + 1];
            float value = factor * samples[strays[stray]];
            float lower = value * strayShares[stray + 1];
            float upper = value - lower;
            near[square] += upper - upper * strayShares[stray];
            beside[square] += upper * strayShares[stray];
            below[square] += lower - lower * strayShares[stray];
            far[square] += lower * strayShares[stray];
        }
        add(moved(beside, 1), moved(below, width), moved(far, width + 1), near);
        System.arraycopy(near, 0, sum, first, Math.min(near.length, sum.length - first));
    }

    /** Room for all corners of the squares. The last array stays 0. */
    private float[][] scratch() {
        return SCRATCH.planes(right.length + width + 1);
    }

    /** Copies a plane from a pixel on, with zeros beyond its end. */
    private static float[] window(float[] plane, int from, float[] copy) {
        int kept = Numbers.clamp(plane.length - from, 0, copy.length);
        System.arraycopy(plane, Math.min(from, plane.length), copy, 0, kept);
        Arrays.fill(copy, kept, copy.length, 0);
        return copy;
    }

    /** Moves the squares' values so many places on, between zeros. */
    private float[] moved(float[] values, int places) {
        System.arraycopy(values, 0, values, places, right.length);
        Arrays.fill(values, 0, places, 0);
        Arrays.fill(values, places + right.length, values.length, 0);
        return values;
    }

    /** The result replaces the far corners. */
    private static void interpolate(
            float[] near, float[] beside, float[] below, float[] far, float[] right, float[] down) {
        for (int i = 0; i < right.length; i++) {
            far[i] = Bilinear.between(
                    Bilinear.between(near[i], beside[i], right[i]),
                    Bilinear.between(below[i], far[i], right[i]),
                    down[i]);
        }
    }

    /** Hands out the upper part of each value, and leaves the lower. */
    private static void splitDown(
            float[] values, float factor, float[] down, float[] right, float[] near, float[] beside) {
        for (int i = 0; i < right.length; i++) {
            float value = factor * values[i];
            float lower = value * down[i];
            float moved = (value - lower) * right[i];
            near[i] += value - lower - moved;
            beside[i] = moved;
            values[i] = lower;
        }
    }

    private static void splitRight(float[] values, float[] right, float[] beside) {
        for (int i = 0; i < right.length; i++) {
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
