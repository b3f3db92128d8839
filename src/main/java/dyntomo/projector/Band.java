package dyntomo.projector;

import dyntomo.base.Numbers;
import java.util.Arrays;

/**
 * Running sums over a band of an image's lines, as whole numbers. A track is the pixels that have the same place on
 * each line: a column for steep rays, and else a row. Its bend is its two neighbours less twice itself.
 *
 * <p>A word holds two sums, so that one addition serves both. The arithmetic is exact, and may overflow on the way to
 * any result that fits. In a projection the sums are of the pixels and of their moments about the middle line. In a
 * back projection the high half is a level on that line, and the low half its change from line to line.
 */
final class Band {
    /** The most lines in a band. Doubling them costs the pixels a bit and a half. */
    static final int LINES = 128;

    static final int MIDDLE = LINES / 2;

    /** The words of a track, which fill whole vectors. Word k lies after the first k lines. */
    static final int STRIDE = LINES + 8;

    /** The empty tracks before the first pixel, and after the last. */
    static final int MARGIN = 2;

    /** In a projection, so many low bits of a word are the plain sum. */
    static final int SUM_BITS = 30;

    /** The largest size of a rounded pixel, at which the moment of its differences from others still fits. */
    static final float LARGEST = (1 << 20) - 1;

    /** The tracks of a tile. */
    private static final int TRACKS = 64;

    /** Adding this rounds a float to a whole number, which then stands in its last bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private static final long[] PACKING = factors(SUM_BITS);
    private static final long[] UNPACKING = factors(Integer.SIZE);

    /** The words of an empty track. They hold the rounder's own bits, as all do, and those cancel in a bend. */
    private static final long[] BLANK = blank();

    /** A piece of the band in the image's order. Its constant width lets the JIT drop the tests of its indices. */
    private final float[] tile = new float[LINES * TRACKS];

    private final float[] earlierTile = new float[LINES * TRACKS];
    private long[] bends = new long[0];
    private long[] totals = new long[0];
    private int width;
    private boolean steep;
    private int tracks;
    private int firstLine;
    private int lines;

    /** How many bands an image has for steep rays, or for the others. */
    static int count(RayPaths paths, boolean steep) {
        return Numbers.partsOf(steep ? paths.height() : paths.width(), LINES);
    }

    /** Becomes one of those. */
    void moveTo(RayPaths paths, boolean ofRows, int index) {
        width = paths.width();
        steep = ofRows;
        tracks = steep ? width : paths.height();
        firstLine = index * LINES;
        lines = Math.min(LINES, (steep ? paths.height() : width) - firstLine);
        if (totals.length < tracks + 2 * MARGIN) {
            totals = new long[tracks + 2 * MARGIN];
            bends = new long[(totals.length + 1) * STRIDE];
        }
    }

    int firstLine() {
        return firstLine;
    }

    int lines() {
        return lines;
    }

    /** The running sums of each track's bend, from the margin on. */
    long[] bends() {
        return bends;
    }

    /** The sum of each track itself over all lines, from the margin on. */
    long[] totals() {
        return totals;
    }

    /** Sums this band of an image, whose pixels are scaled and rounded. */
    void read(float[] image, float scale) {
        // Each track is summed one place ahead, where the bend of the next will replace it.
        blankOut(0, MARGIN + 1);
        Arrays.fill(totals, 0, MARGIN, 0);
        for (int first = 0; first < tracks; first += TRACKS) {
            int count = Math.min(TRACKS, tracks - first);
            copy(image, first, count, tile, true);
            round(tile, used(count), scale);
            for (int track = 0; track < count; track++) {
                int word = (MARGIN + 1 + first + track) * STRIDE + 1;
                if (steep) {
                    sumColumn(tile, track, bends, word, lines);
                } else {
                    sumRow(tile, track * LINES, bends, word, lines);
                }
            }
            finish(MARGIN + first, count);
        }
        blankOut(MARGIN + 1 + tracks, MARGIN);
        finish(MARGIN + tracks, MARGIN);
    }

    void clear() {
        Arrays.fill(bends, 0, (tracks + 2 * MARGIN) * STRIDE, 0);
        Arrays.fill(totals, 0, tracks + 2 * MARGIN, 0);
    }

    /** Overwrites this band of an image, or adds to it, with the totals and with the bends before each line. */
    void write(float[] image, float unit, boolean add) {
        for (int first = 0; first < tracks; first += TRACKS) {
            int count = Math.min(TRACKS, tracks - first);
            int start = (MARGIN - 1 + first) * STRIDE;
            bend(bends, start, start + count * STRIDE);
            for (int track = 0; track < count; track++) {
                long total = totals[MARGIN + first + track];
                if (steep) {
                    spreadColumn(total, bends, start + track * STRIDE, tile, track, lines);
                } else {
                    spreadRow(total, bends, start + track * STRIDE, tile, track * LINES, lines);
                }
            }
            if (add) {
                copy(image, first, count, earlierTile, true);
                scaleAndAdd(tile, used(count), unit, earlierTile);
            } else {
                scale(tile, used(count), unit);
            }
            copy(image, first, count, tile, false);
        }
    }

    private void blankOut(int first, int count) {
        for (int track = first; track < first + count; track++) {
            System.arraycopy(BLANK, 0, bends, track * STRIDE, STRIDE);
        }
    }

    /** Keeps the totals of tracks that were just summed, and bends the tracks that now have both neighbours. */
    private void finish(int first, int count) {
        for (int track = first; track < first + count; track++) {
            bends[(track + 1) * STRIDE] = 0;
            totals[track] = bends[(track + 1) * STRIDE + lines] - BLANK[lines];
        }
        bend(bends, (first - 1) * STRIDE, (first - 1 + count) * STRIDE);
    }

    /** How much of a tile its rows take up. */
    private int used(int count) {
        return steep ? lines * TRACKS : count * LINES;
    }

    private void copy(float[] image, int firstTrack, int count, float[] piece, boolean fromImage) {
        int columns = steep ? count : lines;
        int pixel = steep ? firstLine * width + firstTrack : firstTrack * width + firstLine;
        for (int row = 0, end = used(count); row < end; row += steep ? TRACKS : LINES, pixel += width) {
            if (fromImage) {
                System.arraycopy(image, pixel, piece, row, columns);
            } else {
                System.arraycopy(piece, row, image, pixel, columns);
            }
        }
    }

    private static void round(float[] tile, int count, float scale) {
        for (int i = 0; i < count; i++) {
            tile[i] = tile[i] * scale + ROUNDER;
        }
    }

    private static void scale(float[] tile, int count, float unit) {
        for (int i = 0; i < count; i++) {
            tile[i] = tile[i] / RayPaths.ONE * unit;
        }
    }

    private static void scaleAndAdd(float[] tile, int count, float unit, float[] other) {
        for (int i = 0; i < count; i++) {
            tile[i] = tile[i] / RayPaths.ONE * unit + other[i];
        }
    }

    private static void bend(long[] words, int from, int to) {
        for (int i = from; i < to; i++) {
            long middle = words[i + STRIDE];
            words[i] += words[i + 2 * STRIDE] - middle - middle;
        }
    }

    // Rows and columns have a loop each, as strides that are not constants would keep every test of an index.

    private static void sumRow(float[] tile, int start, long[] words, int word, int lines) {
        long sum = 0;
        for (int line = 0; line < lines; line++) {
            words[word + line] = sum += PACKING[line] * bits(tile[start + line]);
        }
    }

    private static void sumColumn(float[] tile, int start, long[] words, int word, int lines) {
        long sum = 0;
        for (int line = 0; line < lines; line++) {
            words[word + line] = sum += PACKING[line] * bits(tile[start + line * TRACKS]);
        }
    }

    private static void spreadRow(long total, long[] words, int word, float[] tile, int start, int lines) {
        long sum = total;
        for (int line = 0; line < lines; line++) {
            sum += words[word + line];
            tile[start + line] = (float) (UNPACKING[line] * sum);
        }
    }

    private static void spreadColumn(long total, long[] words, int word, float[] tile, int start, int lines) {
        long sum = total;
        for (int line = 0; line < lines; line++) {
            sum += words[word + line];
            tile[start + line * TRACKS] = (float) (UNPACKING[line] * sum);
        }
    }

    private static long bits(float value) {
        return Integer.toUnsignedLong(Float.floatToRawIntBits(value));
    }

    /** For each line: a factor that adds a word, times the line's distance from the middle, to its higher bits. */
    private static long[] factors(int shift) {
        long[] factors = new long[LINES];
        for (int line = 0; line < LINES; line++) {
            factors[line] = 1 + ((long) (line - MIDDLE) << shift);
        }
        return factors;
    }

    private static long[] blank() {
        long[] words = new long[STRIDE];
        for (int line = 0; line < LINES; line++) {
            words[line + 1] = words[line] + PACKING[line] * bits(ROUNDER);
        }
        return words;
    }
}
