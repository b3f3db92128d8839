package dyntomo.analytic;

import dyntomo.scan.Scan;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;

/**
 * The rows of one frame, in which detector pixels that no view measured are taken from the rows above and below, where
 * those are nearer than the bins on either side. Such are dead rows, and the corners that a roll leaves.
 */
final class FilledRows {
    private final Scan scan;
    private final int frame;
    private final int bins;
    private final int rows;
    private final int views;

    /** The bins that no view measured, of each row that has been read. */
    private final Map<Integer, BitSet> holes = new HashMap<>();

    /** All views of the pixels at the edges of recent holes. The next row's hole mostly has the same. */
    private final Map<Pixel, float[]> edges = new HashMap<>();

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
        synchronized (this) {
            holes.put(row, own);
            return own.isEmpty() || views == 0 ? plane : filled(row, plane.clone(), own);
        }
    }

    /** Whether a row that has been read has no measurement. */
    synchronized boolean isKnownEmpty(int row) {
        return holes.containsKey(row) && holes(row).cardinality() == bins;
    }

    private float[] filled(int row, float[] plane, BitSet own) {
        int[] above = new int[bins];
        int[] below = new int[bins];
        for (int bin = 0; bin < bins; bin++) {
            int before = own.previousClearBit(bin);
            int after = own.nextClearBit(bin);
            int sideways = Math.min(before < 0 ? rows : bin - before, after == bins ? rows : after - bin);
            boolean nearer = nearest(row, bin, -1, sideways - 1) >= 0 || nearest(row, bin, 1, sideways - 1) >= 0;
            int reach = Math.min(rows, 2 * sideways);
            above[bin] = nearer ? nearest(row, bin, -1, reach) : -1;
            below[bin] = nearer ? nearest(row, bin, 1, reach) : -1;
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

    /** The nearest row in a direction that has this bin, or -1 if there is none within reach. */
    private int nearest(int row, int bin, int direction, int reach) {
        for (int other = row + direction;
                other >= 0 && other < rows && Math.abs(other - row) <= reach;
                other += direction) {
            if (!holes(other).get(bin)) {
                return other;
            }
        }
        return -1;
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
