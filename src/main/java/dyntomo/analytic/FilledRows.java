package dyntomo.analytic;

import dyntomo.parts.Span;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;

/**
 * The rows of one frame, in which wide holes that no view measured are taken from the rows above and below. Such are
 * dead rows, and the corners that a roll leaves. A hole is not filled from further away than it is wide.
 */
final class FilledRows {
    /** A hole is wide from this share of the detector, and so many bins. The filter bridges the others. */
    private static final double WIDE = 1.0 / 16;

    private static final int NARROWEST = 4;

    private final Scan scan;
    private final int frame;
    private final int bins;
    private final int rows;
    private final int views;

    /** The bins that no view measured, of each row that has been read. */
    private final Map<Integer, BitSet> holes = new HashMap<>();

    /** All views of the pixels at the edges of recent holes. The next row's hole mostly has the same. */
    private final Map<Pixel, float[]> edges = new HashMap<>();

    private Span longestGap = new Span(0, 0);

    private record Pixel(int row, int bin) {}

    FilledRows(Scan scan, int frame) {
        this.scan = scan;
        this.frame = frame;
        bins = scan.shape().width();
        rows = scan.shape().slices();
        views = scan.geometry().angles().ofFrame(frame).length;
    }

    /** A row's sinogram, which must not be changed. */
    float[] row(int row) {
        float[] plane = measured(row);
        BitSet own = unmeasured(plane);
        BitSet wide = new BitSet();
        int widest = 0;
        for (int from = own.nextSetBit(0), to; from >= 0; from = own.nextSetBit(to)) {
            to = own.nextClearBit(from);
            if (to - from >= Math.min(bins, Math.max(NARROWEST, WIDE * bins))) {
                wide.set(from, to);
                widest = Math.max(widest, to - from);
            }
        }
        synchronized (this) {
            holes.put(row, own);
            return wide.isEmpty() || views == 0
                    ? plane
                    : filled(row, plane.clone(), wide, widest == bins ? rows : widest);
        }
    }

    /** The longest run of rows without any measurement that has been met. */
    synchronized Span longestGap() {
        return longestGap;
    }

    private float[] filled(int row, float[] plane, BitSet wide, int reach) {
        int[] above = nearest(row, wide, -1, reach);
        int[] below = nearest(row, wide, 1, reach);
        if (wide.cardinality() == bins) {
            int top = Arrays.stream(above).max().orElseThrow() + 1;
            int end = Arrays.stream(below).filter(other -> other >= 0).min().orElse(rows);
            longestGap = end - top > longestGap.length() && end - top < rows ? new Span(top, end) : longestGap;
        }
        if (edges.size() > 4 * bins) {
            edges.clear();
        }
        fetch(above);
        fetch(below);
        for (int bin = 0; bin < bins; bin++) {
            float[] upper = edges.get(new Pixel(above[bin] < 0 ? below[bin] : above[bin], bin));
            float[] lower = edges.get(new Pixel(below[bin] < 0 ? above[bin] : below[bin], bin));
            float share = above[bin] < 0 || below[bin] < 0 ? 0 : (float) (row - above[bin]) / (below[bin] - above[bin]);
            for (int view = 0; upper != null && lower != null && view < views; view++) {
                plane[view * bins + bin] = upper[view] + share * (lower[view] - upper[view]);
            }
        }
        return plane;
    }

    /** For each of some bins, the nearest row in a direction that has it. It is -1 if there is none within reach. */
    private int[] nearest(int row, BitSet wanted, int direction, int reach) {
        int[] found = new int[bins];
        Arrays.fill(found, -1);
        BitSet left = (BitSet) wanted.clone();
        for (int other = row + direction;
                !left.isEmpty() && other >= 0 && other < rows && Math.abs(other - row) <= reach;
                other += direction) {
            BitSet here = (BitSet) left.clone();
            here.andNot(holes(other));
            for (int bin = here.nextSetBit(0); bin >= 0; bin = here.nextSetBit(bin + 1)) {
                found[bin] = other;
            }
            left.andNot(here);
        }
        return found;
    }

    /** Adds the pixel of each bin in the row that is given for it, and reads no row twice. */
    private void fetch(int[] rowOfBin) {
        TreeSet<Integer> wanted = new TreeSet<>();
        for (int bin = 0; bin < bins; bin++) {
            if (rowOfBin[bin] >= 0 && !edges.containsKey(new Pixel(rowOfBin[bin], bin))) {
                wanted.add(rowOfBin[bin]);
            }
        }
        for (int row : wanted) {
            float[] plane = measured(row);
            for (int bin = 0; bin < bins; bin++) {
                if (rowOfBin[bin] == row) {
                    float[] values = new float[views];
                    for (int view = 0; view < views; view++) {
                        values[view] = plane[view * bins + bin];
                    }
                    edges.put(new Pixel(row, bin), values);
                }
            }
        }
    }

    private BitSet holes(int row) {
        return holes.computeIfAbsent(row, unread -> unmeasured(measured(unread)));
    }

    private BitSet unmeasured(float[] plane) {
        BitSet missing = new BitSet();
        for (int bin = 0; bin < bins; bin++) {
            int view = 0;
            while (view < views && !Float.isFinite(plane[view * bins + bin])) {
                view++;
            }
            missing.set(bin, view == views);
        }
        return missing;
    }

    private float[] measured(int row) {
        return scan.sinograms().plane(frame * rows + row);
    }
}
