package dyntomo.analytic;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.Arrays;
import java.util.List;

/**
 * Sums the views of a parallel beam over an image. Every row of pixels sees the same view, only shifted. So a view is
 * resampled at the pixels' spacing for a few fractions of a shift, and a row then adds one run of floats, which the
 * JIT vectorises. Views that would shift by more than a pixel a row are summed over the columns instead.
 */
final class ParallelSmear {
    /** Shifts are rounded to one part in so many of a pixel. */
    private static final int PHASES = 16;

    /** So many lines stay in the cache while all views pass over them. */
    private static final int BAND = 256;

    private ParallelSmear() {}

    static float[] of(List<FilteredView> views, int size, Runnable tick) {
        int bands = Numbers.partsOf(size, BAND);
        float[][] rows = new float[size][size];
        float[][] columns = new float[size][size];
        Threads.forEach(2 * bands, task -> {
            boolean byRows = task < bands;
            int first = task % bands * BAND;
            float[][] lines = Arrays.copyOfRange(byRows ? rows : columns, first, Math.min(size, first + BAND));
            float[][] phases = new float[PHASES][size + lines.length + 1];
            for (FilteredView view : views) {
                Linear place = view.place();
                if (byRows == (Math.abs(place.perX()) >= Math.abs(place.perY()))) {
                    tick.run();
                    add(view, byRows ? place : place.transposed(), first, lines, phases);
                }
            }
        });
        float[] image = new float[size * size];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                image[row * size + column] = rows[row][column] + columns[column][row];
            }
        }
        return image;
    }

    /** Here x runs along a line, and y counts the lines, of which these start at {@code first}. */
    private static void add(FilteredView view, Linear place, int first, float[][] lines, float[][] phases) {
        int size = lines[0].length;
        double shift = place.perY() / place.perX();
        int leftmost = shift < 0 ? lines.length - 1 : 0;
        double start = place.at(0, first + leftmost);
        int length = size + 1 + (int) (Math.abs(shift) * (lines.length - 1));
        for (int phase = 0; phase < PHASES; phase++) {
            resample(view, start + place.perX() * phase / PHASES, place.perX(), phases[phase], length);
        }
        float[] run = new float[size];
        for (int line = 0; line < lines.length; line++) {
            int steps = (int) (PHASES * shift * (line - leftmost) + 0.5);
            // The JIT only vectorises a sum whose arrays have the same index.
            System.arraycopy(phases[steps % PHASES], steps / PHASES, run, 0, size);
            add(run, lines[line]);
        }
    }

    private static void resample(FilteredView view, double start, double step, float[] samples, int length) {
        double bin = start;
        for (int i = 0; i < length; i++, bin += step) {
            samples[i] = (float) view.at(bin);
        }
    }

    private static void add(float[] values, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += values[i];
        }
    }
}
