package dyntomo.analytic;

/**
 * Circular convolutions of many signals with one even kernel, by the fast Fourier transform. The signals lie side by
 * side, as the lanes of arrays that each hold one place of them all, so that the JIT vectorises every butterfly. The
 * spectrum stays in bit-reversed order, and nothing is sorted.
 */
final class Convolutions {
    private final float[] cosines;
    private final float[] sines;

    /** In bit-reversed order, and with the factor of the inverse transform. */
    private final float[] gains;

    /** Takes the kernel's transform, whose length is a power of 2. */
    Convolutions(double[] response) {
        int length = response.length;
        cosines = new float[length / 2];
        sines = new float[length / 2];
        gains = new float[length];
        for (int wave = 0; wave < length; wave++) {
            gains[Integer.reverse(wave) >>> (Integer.numberOfLeadingZeros(length) + 1)] =
                    (float) (response[wave] / length);
        }
        for (int wave = 0; wave < length / 2; wave++) {
            cosines[wave] = (float) StrictMath.cos(2 * Math.PI * wave / length);
            sines[wave] = (float) StrictMath.sin(2 * Math.PI * wave / length);
        }
    }

    /** Convolves two sets of signals in place, as the real and imaginary parts of one. Both are [place][lane]. */
    void apply(float[][] real, float[][] imaginary) {
        apply(real, imaginary, 0, gains.length);
    }

    /** Depth first, so that most of the work is on halves that fit the cache. */
    private void apply(float[][] real, float[][] imaginary, int from, int length) {
        if (length == 1) {
            scale(gains[from], real[from]);
            scale(gains[from], imaginary[from]);
            return;
        }
        int half = length / 2;
        int stride = gains.length / length;
        for (int i = from; i < from + half; i++) {
            addAndSubtract(real[i], real[i + half]);
            addAndSubtract(imaginary[i], imaginary[i + half]);
            if (i > from) {
                turn(cosines[(i - from) * stride], -sines[(i - from) * stride], real[i + half], imaginary[i + half]);
            }
        }
        apply(real, imaginary, from, half);
        apply(real, imaginary, from + half, half);
        for (int i = from; i < from + half; i++) {
            if (i > from) {
                turn(cosines[(i - from) * stride], sines[(i - from) * stride], real[i + half], imaginary[i + half]);
            }
            addAndSubtract(real[i], real[i + half]);
            addAndSubtract(imaginary[i], imaginary[i + half]);
        }
    }

    private static void addAndSubtract(float[] sums, float[] differences) {
        for (int lane = 0; lane < sums.length; lane++) {
            float first = sums[lane];
            float second = differences[lane];
            sums[lane] = first + second;
            differences[lane] = first - second;
        }
    }

    private static void turn(float cosine, float sine, float[] real, float[] imaginary) {
        for (int lane = 0; lane < real.length; lane++) {
            float x = real[lane];
            float y = imaginary[lane];
            real[lane] = cosine * x - sine * y;
            imaginary[lane] = sine * x + cosine * y;
        }
    }

    private static void scale(float factor, float[] values) {
        for (int lane = 0; lane < values.length; lane++) {
            values[lane] *= factor;
        }
    }
}
