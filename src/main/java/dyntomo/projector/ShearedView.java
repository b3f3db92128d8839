package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.raster.Scratch;
import java.util.Arrays;

/**
 * One view of a parallel beam on a tile, summed with whole lines at a time, in loops that the JIT vectorises.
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

    private static final Scratch SCRATCH = new Scratch(4);

    private final int cells;

    /** The length of the working arrays, which holds the lines at any shear. */
    private final int span;

    /** In the order of g: each line, the cell that its first pixel moves to, g, and how many rays turn before it. */
    private final int[] lineOrder;

    private final int[] lineCells;
    private final float[] lineFractions;
    private final int[] turned;

    /** In the order of their turns, the rays that meet the tile: the index in the frame, the first cell, and 1 - f. */
    private final int[] rayOrder;

    private final int[] rayCells;
    private final float[] rayGaps;
    private final float length;

    /** The view's lines are the rows of the tile, so for flat rays it is a tile of the transposed image. */
    ShearedView(RayPaths paths, int firstRay, int bins, Tile tile) {
        int lines = tile.height();
        long rise = paths.rises()[firstRay];
        int lastShift = RayPaths.whole((lines - 1) * rise);
        int base = REACH + Math.max(0, lastShift);
        cells = tile.width();
        span = lineLength(lines + cells);
        length = paths.lengths()[firstRay];

        long[] keys = new long[Math.max(bins, lines)];
        long corner = tile.top() * rise - tile.left() * RayPaths.ONE;
        long before = -RayPaths.ONE - Math.max(0, (lines - 1) * rise);
        long beyond = cells * RayPaths.ONE - Math.min(0, (lines - 1) * rise);
        int count = 0;
        for (int ray = firstRay; ray < firstRay + bins; ray++) {
            long origin = paths.origins()[ray] + corner;
            if (paths.lineCounts()[ray] > 0 && origin > before && origin < beyond) {
                keys[count++] = key(~origin, ray);
            }
        }
        rayOrder = sorted(keys, count);
        rayCells = new int[count];
        rayGaps = new float[count];
        for (int ray = 0; ray < count; ray++) {
            long origin = paths.origins()[rayOrder[ray]] + corner;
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

    /** Adds to this view's rays. */
    void addProjection(float[][] lines, float[] rays) {
        float[][] work = work();
        float[] sums = work[0];
        float[] moments = work[1];
        float[] moved = work[2];
        int ray = 0;
        for (int line = 0; line < lineOrder.length; line++) {
            int from = lineCells[line] & -BLOCK;
            System.arraycopy(lines[lineOrder[line]], BLOCK - (lineCells[line] - from), moved, from, cells + BLOCK);
            for (; ray < turned[line]; ray++) {
                rays[rayOrder[ray]] += length * bend(sums, moments, ray);
            }
            addLine(moved, lineFractions[line], sums, moments, from, from + cells + BLOCK);
        }
        finish(sums, moments, ray, rays);
    }

    /** Adds to the lines from one index up to another. */
    void addBackProjection(float[] rays, float[][] lines, int from, int to) {
        float[][] work = work();
        float[] levels = work[0];
        float[] slopes = work[1];
        if (!start(rays, levels, slopes)) {
            return;
        }
        float[] movedLevels = work[2];
        float[] movedSlopes = work[3];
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
                addRamp(movedLevels, movedSlopes, lineFractions[line], lines[lineOrder[line]], BLOCK + cells);
            }
        }
    }

    /** This thread's arrays, of which the first two are cleared. */
    private float[][] work() {
        float[][] work = SCRATCH.planes(span);
        Arrays.fill(work[0], 0);
        Arrays.fill(work[1], 0);
        return work;
    }

    /** What the lines so far give a ray, less what they would give it with the weights after its turn. */
    private float bend(float[] sums, float[] moments, int ray) {
        return rayGaps[ray] * bend(sums, rayCells[ray]) - bend(moments, rayCells[ray]);
    }

    private static float bend(float[] values, int cell) {
        return (values[cell] - values[cell + 1]) + (values[cell + 2] - values[cell + 1]);
    }

    /** Adds all the lines to each ray, at its last weights. */
    private void finish(float[] sums, float[] moments, int turns, float[] rays) {
        for (int ray = 0; ray < rayOrder.length; ray++) {
            int turn = ray < turns ? 1 : 0;
            int cell = rayCells[ray] + turn;
            double near = sums[cell];
            double far = sums[cell + 1];
            double whole = far + ((double) rayGaps[ray] + turn) * (near - far) + (moments[cell + 1] - moments[cell]);
            rays[rayOrder[ray]] = (float) (rays[rayOrder[ray]] + length * whole);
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

    private static void addRamp(float[] levels, float[] slopes, float fraction, float[] line, int end) {
        for (int i = BLOCK; i < end; i++) {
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
