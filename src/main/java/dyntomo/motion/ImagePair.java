package dyntomo.motion;

import dyntomo.base.BadInputException;
import dyntomo.raster.Bilinear;
import dyntomo.raster.Blur;
import dyntomo.raster.Holes;
import dyntomo.raster.Lattice;
import dyntomo.raster.Slopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Two frames made ready for optical flow: without holes, slightly blurred, and scaled so that the root mean square of
 * the gradient is 1. A difference of values then reads as a distance in pixels, whatever the unit was.
 *
 * @param knownBefore the share of each pixel of the first frame that was measured, not filled in
 * @param knownAfter the same for the second
 */
record ImagePair(int width, float[] before, float[] after, float[] knownBefore, float[] knownAfter) {
    /** The blur that makes differences a fair gradient, in pixels. */
    private static final double BLUR = 0.8;

    /** A pyramid shrinks no side below so many pixels. */
    private static final int COARSEST = 16;

    /** A gradient below this share of the values is rounding error. */
    private static final double FLAT = 1e-6;

    /** The extent of two planes, which must have the same. */
    static Lattice lattice(float[] before, float[] after, int width) {
        if (width < 1 || before.length == 0 || before.length != after.length || before.length % width != 0) {
            throw new BadInputException("Frames of " + before.length + " and " + after.length + " pixels are not two "
                    + "images " + width + " pixels wide. Give frames of one size.");
        }
        return new Lattice(width, before.length / width, 1);
    }

    static ImagePair of(float[] before, float[] after, int width) {
        lattice(before, after, width);
        float least = Float.POSITIVE_INFINITY;
        float most = Float.NEGATIVE_INFINITY;
        for (float[] plane : List.of(before, after)) {
            for (float value : plane) {
                if (value < least && Float.isFinite(value)) {
                    least = value;
                }
                if (value > most && Float.isFinite(value)) {
                    most = value;
                }
            }
        }
        double range = (double) most - least;
        double middle = range >= 0 ? least + range / 2 : 0;
        UnaryOperator<float[]> standard = plane -> {
            float[] scaled = rescaled(plane, middle, range > 0 ? 1 / range : 0);
            return hasHoles(scaled) ? Holes.filled(scaled, width) : scaled;
        };
        Blur blur = new Blur(BLUR);
        return new ImagePair(width, standard.apply(before), standard.apply(after), known(before), known(after))
                .filtered(width, plane -> blur.apply(plane, width));
    }

    int height() {
        return before.length / width;
    }

    /** The same frames, with some pixels of the first not to be believed. Unlike holes, they keep their values. */
    ImagePair without(int[] pixels) {
        float[] known = knownBefore.clone();
        for (int pixel : pixels) {
            known[pixel] = 0;
        }
        return new ImagePair(width, before, after, known, knownAfter);
    }

    /** Copies that shrink by a ratio, from the coarsest up to this pair. */
    List<ImagePair> pyramid(double ratio) {
        if (Math.max(width, height()) * ratio < COARSEST) {
            return new ArrayList<>(List.of(this));
        }
        int newWidth = shrunk(width, ratio);
        int newHeight = shrunk(height(), ratio);
        // This much more blur keeps it the same in the larger pixels.
        Blur blur = new Blur(BLUR * Math.sqrt(1 / (ratio * ratio) - 1));
        List<ImagePair> levels = filtered(
                        newWidth, plane -> Bilinear.resized(blur.apply(plane, width), width, newWidth, newHeight))
                .pyramid(ratio);
        levels.add(this);
        return levels;
    }

    /** How far each pixel's comparison along a flow can be believed: not at all in a hole, or beyond the edge. */
    float[] trust(Flow flow) {
        float[] trust = flow.sample(knownAfter, 1);
        int height = height();
        for (int row = 0, pixel = 0; row < height; row++) {
            for (int column = 0; column < width; column++, pixel++) {
                float known = trust[pixel] * knownBefore[pixel];
                trust[pixel] = known
                        * known
                        * inside(column + flow.right()[pixel], width)
                        * inside(row + flow.down()[pixel], height);
            }
        }
        return trust;
    }

    /** The square of after(p + v(p)) - before(p), averaged over a Gaussian window. */
    float[] mismatch(Flow flow, double window) {
        float[] squares = flow.sample(after, 1);
        for (int pixel = 0; pixel < squares.length; pixel++) {
            float difference = (squares[pixel] - before[pixel]) * knownBefore[pixel];
            squares[pixel] = difference * difference;
        }
        return new Blur(window).apply(squares, width);
    }

    private ImagePair filtered(int newWidth, UnaryOperator<float[]> filter) {
        float[] first = filter.apply(before);
        float[] second = filter.apply(after);
        double slope = Math.sqrt((Slopes.of(first, newWidth).energy()
                        + Slopes.of(second, newWidth).energy())
                / 2);
        double gain = slope > FLAT ? 1 / slope : 0;
        return new ImagePair(
                newWidth,
                rescaled(first, 0, gain),
                rescaled(second, 0, gain),
                filteredShares(knownBefore, filter, first.length),
                filteredShares(knownAfter, filter, first.length));
    }

    /** Most frames have no holes, and a filter would only turn their ones into ones. */
    private static float[] filteredShares(float[] known, UnaryOperator<float[]> filter, int pixels) {
        for (float share : known) {
            if (share != 1) {
                return filter.apply(known);
            }
        }
        return pixels == known.length ? known : Arrays.copyOf(known, pixels);
    }

    private static boolean hasHoles(float[] plane) {
        for (float value : plane) {
            if (!Float.isFinite(value)) {
                return true;
            }
        }
        return false;
    }

    private static float inside(float position, int length) {
        float beyond = position < 0 ? -position : position - (length - 1);
        return beyond <= 0 ? 1 : beyond < 1 ? 1 - beyond : 0;
    }

    private static int shrunk(int length, double ratio) {
        return Math.max(Math.min(length, COARSEST), (int) Math.round(length * ratio));
    }

    private static float[] rescaled(float[] plane, double offset, double gain) {
        float[] rescaled = new float[plane.length];
        for (int pixel = 0; pixel < plane.length; pixel++) {
            rescaled[pixel] = (float) ((plane[pixel] - offset) * gain);
        }
        return rescaled;
    }

    private static float[] known(float[] plane) {
        float[] known = new float[plane.length];
        for (int pixel = 0; pixel < plane.length; pixel++) {
            known[pixel] = Float.isFinite(plane[pixel]) ? 1 : 0;
        }
        return known;
    }
}
