package dyntomo.raster;

import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.List;

/**
 * Bilinear interpolation of planes at a fixed point for each pixel, and its transpose. It is fast where neighbouring
 * pixels have neighbouring points.
 *
 * <p>The squares between four pixels are cut into {@link SquareBand}s, whose work stays in the cache at any size.
 */
public final class Sampler {
    /** A band has at least so many squares, and so many rows of them. */
    private static final int SQUARES = 8192;

    private static final int ROWS = 8;

    private final List<SquareBand> bands;

    /**
     * Takes, for each pixel, the top left pixel of its point's square, and how far right and down in that the point is.
     * A point on the last row or column has a share of 0 beyond it.
     */
    public Sampler(int width, int[] squares, float[] right, float[] down) {
        int length = Math.min(squares.length, Math.max(SQUARES, ROWS * width));
        SquareBand.Builder[] builders = new SquareBand.Builder[Numbers.partsOf(squares.length, length)];
        Arrays.setAll(builders, band -> new SquareBand.Builder(width, band * length, length, right, down));
        boolean[] taken = new boolean[squares.length];
        for (int pixel = 0; pixel < squares.length; ) {
            int first = pixel;
            int square = squares[first];
            int band = square / length;
            int end = Math.min(squares.length, first + (band + 1) * length - square);
            for (; pixel < end && squares[pixel] == square && !taken[square]; pixel++, square++) {
                taken[square] = true;
            }
            if (pixel == first) {
                builders[band].addStray(pixel++, square);
            } else {
                builders[band].addRun(first, squares[first], pixel - first);
            }
        }
        bands = Arrays.stream(builders).map(SquareBand.Builder::build).toList();
    }

    /** Overwrites the samples. */
    public void apply(float[] plane, float[] samples) {
        for (SquareBand band : bands) {
            band.apply(plane, samples);
        }
    }

    /** Adds the transpose of some samples, times a factor, to a sum. */
    public void addTransposed(float[] samples, float factor, float[] sum) {
        for (SquareBand band : bands) {
            band.addTransposed(samples, factor, sum);
        }
    }

    /** Copies a plane so many places on, or back, and fills the gap with zeros. */
    public static float[] shifted(float[] plane, int places, float[] copy) {
        int gap = Math.min(Math.abs(places), plane.length);
        int kept = plane.length - gap;
        System.arraycopy(plane, places > 0 ? 0 : gap, copy, places > 0 ? gap : 0, kept);
        Arrays.fill(copy, places > 0 ? 0 : kept, places > 0 ? gap : plane.length, 0);
        return copy;
    }
}
