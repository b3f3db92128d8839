package dyntomo.projector;

import dyntomo.base.Numbers;
import java.util.Arrays;

/**
 * One view of a parallel beam, summed with whole lines at a time, in loops that the JIT vectorises.
 *
 * <p>A ray crosses a line at its origin plus the line's shift. Move each line by the whole part of its shift, and call
 * the fraction of the origin f and that of the shift g. Then a ray stays between the same two cells on all lines with
 * f + g < 1, and between the next two on the rest, and its weights are linear in g. So the lines are taken in the order
 * of g, and added up both plainly and times g. A ray reads these sums twice: where f + g passes 1, which is its turn,
 * and at the end. Back projection is the transpose: it gives each line a level plus g times a slope, and a ray changes
 * three cells of these at its turn.
 */
final class ShearedView {
    /** The floats in the widest vector. Lines have a margin of so many zeros, so that loops cover whole blocks. */
    static final int BLOCK = 16;

    /** A ray reads three cells, of which two may be before the first pixel. */
    private static final int REACH = 2;

    private final int cells;
    private final int span;

    /** In the order of g: each line, the cell that its first pixel moves to, g, and how many rays turn before it. */
    private final int[] lineOrder;

    private final int[] lineCells;
    private final float[] lineFractions;
    private final int[] turned;

    /** In the order of their turns, the rays that meet the image: the index in the frame, the first cell, and 1 - f. */
    private final int[] rayOrder;

    private final int[] rayCells;
    private final float[] rayGaps;
    private final float length;

    ShearedView(RayPaths paths, int firstRay, int bins) {
        int lines = paths.lines(firstRay);
        long rise = paths.rises()[firstRay];
        int lastShift = RayPaths.whole((lines - 1) * rise);
        int base = REACH + Math.max(0, lastShift);
        cells = paths.cells(firstRay);
        span = Math.abs(lastShift) + lineLength(cells);
        length = paths.lengths()[firstRay];

        long[] keys = new long[Math.max(bins, lines)];
        int count = 0;
        for (int ray = firstRay; ray < firstRay + bins; ray++) {
            if (paths.lineCounts()[ray] > 0) {
                keys[count++] = key(~paths.origins()[ray], ray);
            }
        }
        rayOrder = sorted(keys, count);
        rayCells = new int[count];
        rayGaps = new float[count];
        for (int ray = 0; ray < count; ray++) {
            long origin = paths.origins()[rayOrder[ray]];
            rayCells[ray] = base + RayPaths.whole(origin);
            rayGaps[ray] = 1 - RayPaths.fraction(origin);
        }

        for (int line = 0; line < lines; line++) {
            keys[line] = key(line * rise, line);
        }
        lineOrder = sorted(keys, lines);
        lineCells = new int[lines];
        lineFractions = new float[lines];
        turned = new int[lines];
        for (int line = 0, ray = 0; line < lines; line++) {
            long shift = lineOrder[line] * rise;
            lineCells[line] = base - RayPaths.whole(shift);
            lineFractions[line] = RayPaths.fraction(shift);
            while (ray < count && rayGaps[ray] < lineFractions[line]) {
                ray++;
            }
            turned[line] = ray;
        }
    }

    /** The length of an array for a line. With its header it fills whole blocks, so all such arrays align alike. */
    static int lineLength(int cells) {
        return (Numbers.partsOf(cells, BLOCK) + 3) * BLOCK - 4;
    }

    /** Overwrites the rays that meet the image. */
    void project(float[][] lines, float[] rays) {
        float[] sums = new float[span];
        float[] moments = new float[span];
        float[] moved = new float[span];
        double[] atTurn = new double[rayOrder.length];
        int ray = 0;
        for (int line = 0; line < lineOrder.length; line++) {
            int from = lineCells[line] & -BLOCK;
            System.arraycopy(lines[lineOrder[line]], BLOCK - (lineCells[line] - from), moved, from, cells + BLOCK);
            for (; ray < turned[line]; ray++) {
                atTurn[ray] = bend(sums, moments, ray);
            }
            addLine(moved, lineFractions[line], sums, moments, from, from + cells + BLOCK);
        }
        for (; ray < atTurn.length; ray++) {
            atTurn[ray] = bend(sums, moments, ray);
        }
        finish(sums, moments, atTurn, rays);
    }

    /** Adds to the lines from one index up to another. */
    void addBackProjection(float[] rays, float[][] lines, int from, int to) {
        float[] levels = new float[span];
        float[] slopes = new float[span];
        if (!start(rays, levels, slopes)) {
            return;
        }
        float[] movedLevels = new float[BLOCK + cells];
        float[] movedSlopes = new float[BLOCK + cells];
        for (int line = 0, ray = 0; line < lineOrder.length; line++) {
            boolean own = lineOrder[line] >= from && lineOrder[line] < to;
            if (own) {
                System.arraycopy(levels, lineCells[line], movedLevels, BLOCK, cells);
                System.arraycopy(slopes, lineCells[line], movedSlopes, BLOCK, cells);
            }
            // The next line's turns come first, so that their stores have landed when it is copied.
            for (int end = turned[Math.min(line + 1, turned.length - 1)]; ray < end; ray++) {
                float value = length * rays[rayOrder[ray]];
                addBend(-value * rayGaps[ray], rayCells[ray], levels);
                addBend(value, rayCells[ray], slopes);
            }
            if (own) {
                addRamp(movedLevels, movedSlopes, lineFractions[line], lines[lineOrder[line]]);
            }
        }
    }

    /** What the lines so far give a ray, less what they would give it with the weights after its turn. */
    private double bend(float[] sums, float[] moments, int ray) {
        int cell = rayCells[ray];
        double middle = rayGaps[ray] * (double) sums[cell + 1] - moments[cell + 1];
        return rayGaps[ray] * ((double) sums[cell] + sums[cell + 2]) - moments[cell] - moments[cell + 2] - 2 * middle;
    }

    private void finish(float[] sums, float[] moments, double[] atTurn, float[] rays) {
        for (int ray = 0; ray < atTurn.length; ray++) {
            int cell = rayCells[ray] + 1;
            double near = sums[cell];
            double whole = near + rayGaps[ray] * (near - sums[cell + 1]) - moments[cell] + moments[cell + 1];
            rays[rayOrder[ray]] = (float) (length * (atTurn[ray] + whole));
        }
    }

    /** Sets the levels and slopes before any turn, and tells whether any ray has a value. */
    private boolean start(float[] rays, float[] levels, float[] slopes) {
        boolean any = false;
        for (int ray = 0; ray < rayOrder.length; ray++) {
            float value = length * rays[rayOrder[ray]];
            float near = value * rayGaps[ray];
            int cell = rayCells[ray];
            levels[cell] += near;
            levels[cell + 1] += value - near;
            slopes[cell] -= value;
            slopes[cell + 1] += value;
            any |= value != 0;
        }
        return any;
    }

    private static void addBend(float value, int cell, float[] sum) {
        sum[cell] += value;
        sum[cell + 1] -= 2 * value;
        sum[cell + 2] += value;
    }

    private static void addLine(float[] line, float fraction, float[] sums, float[] moments, int from, int to) {
        for (int i = from; i < to; i++) {
            float value = line[i];
            sums[i] += value;
            moments[i] += fraction * value;
        }
    }

    private static void addRamp(float[] levels, float[] slopes, float fraction, float[] line) {
        for (int i = BLOCK; i < levels.length; i++) {
            line[i] += levels[i] + fraction * slopes[i];
        }
    }

    /** Sorts by the fraction of a position, and carries an index. */
    private static long key(long position, int index) {
        return Integer.toUnsignedLong((int) position) << (Integer.SIZE - 1) | index;
    }

    private static int[] sorted(long[] keys, int count) {
        Arrays.sort(keys, 0, count);
        int[] indices = new int[count];
        for (int i = 0; i < count; i++) {
            indices[i] = (int) keys[i] & Integer.MAX_VALUE;
        }
        return indices;
    }
}
