package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Optional;

/**
 * Pictures, each moved by its own shift towards higher indices, with linear interpolation and repeated edges. Only the
 * sample's shadow moves: the pattern of the flats stays with the detector.
 */
final class ShiftedPictures implements Hyperstack {
    private final Hyperstack pictures;
    private final Optional<Hyperstack> flats;
    private final double[] right;
    private final double[] down;
    private float[] meanFlat = new float[0];

    ShiftedPictures(Hyperstack pictures, Optional<Hyperstack> flats, double[] right, double[] down) {
        this.pictures = pictures;
        this.flats = flats;
        this.right = right;
        this.down = down;
    }

    @Override
    public Shape shape() {
        return pictures.shape();
    }

    @Override
    public float[] plane(int view) {
        float[] counts = pictures.plane(view);
        if (right[view] == 0 && down[view] == 0) {
            return counts;
        }
        float[] flat = flat();
        float[] shadow = new float[counts.length];
        for (int pixel = 0; pixel < shadow.length; pixel++) {
            shadow[pixel] = flat[pixel] > 0 ? counts[pixel] / flat[pixel] : Float.NaN;
        }
        int width = shape().width();
        Taps columns = Taps.of(width, right[view]);
        Taps rows = Taps.of(shape().height(), down[view]);
        float[] moved = new float[counts.length];
        for (int row = 0; row < shape().height(); row++) {
            for (int column = 0; column < width; column++) {
                float upper = columns.at(shadow, rows.before[row] * width, column);
                float lower = columns.at(shadow, rows.after[row] * width, column);
                moved[row * width + column] = flat[row * width + column] * between(upper, lower, rows.share);
            }
        }
        return moved;
    }

    /** For each place, the two that its value comes from, and the share of the second. */
    private record Taps(int[] before, int[] after, float share) {
        static Taps of(int length, double shift) {
            double back = Numbers.clamp(-shift, -length, length);
            int whole = (int) Math.floor(back);
            Taps taps = new Taps(new int[length], new int[length], (float) (back - whole));
            for (int place = 0; place < length; place++) {
                taps.before[place] = Numbers.clamp(place + whole, 0, length - 1);
                taps.after[place] = Numbers.clamp(place + whole + 1, 0, length - 1);
            }
            return taps;
        }

        float at(float[] values, int start, int place) {
            return between(values[start + before[place]], values[start + after[place]], share);
        }
    }

    /** Beside a missing value, the nearer of the two. */
    private static float between(float from, float to, float share) {
        float line = from + share * (to - from);
        return Float.isNaN(line) ? (share < 0.5 ? from : to) : line;
    }

    /** Any multiple of the mean flat serves. Without flats it is 1. */
    private synchronized float[] flat() {
        if (meanFlat.length == 0) {
            float[] sum = new float[shape().planeSize()];
            Arrays.fill(sum, flats.isEmpty() ? 1 : 0);
            flats.ifPresent(all -> {
                for (int index = 0; index < all.shape().planes(); index++) {
                    float[] flat = all.plane(index);
                    for (int pixel = 0; pixel < sum.length; pixel++) {
                        sum[pixel] += flat[pixel];
                    }
                }
            });
            meanFlat = sum;
        }
        return meanFlat;
    }
}
