package dyntomo.scan;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A scan's values as an upright detector that stands still would have measured them, by the cubic convolution of R.
 * Keys, "Cubic convolution interpolation for digital image processing" (1981). What the detector did not see is
 * missing.
 */
final class UprightViews implements Hyperstack {
    private final Scan scan;
    private final Shape shape;
    private final int rows;
    private final double cosine;

    /** The bins that a step of one row moves by, and the rows that a step of one bin moves by. */
    private final double binsPerRow;

    private final double rowsPerBin;

    /** A row reads a band of rows, most of which the next reads again. */
    private final Map<Integer, float[]> recent = new LinkedHashMap<>(16, 0.75f, true);

    private final int band;

    UprightViews(Scan scan) {
        this.scan = scan;
        shape = scan.shape();
        rows = scan.detectorRows();
        Geometry geometry = scan.geometry();
        // One row has nothing above or below it to take values from.
        double roll = rows == 1 ? 0 : Math.toRadians(geometry.alignment().roll());
        double aspect = geometry.rowPitch() / geometry.detector().pitch();
        double sine = geometry.detector().mirrored() ? -Math.sin(roll) : Math.sin(roll);
        cosine = Math.cos(roll);
        binsPerRow = -sine * aspect;
        rowsPerBin = sine / aspect;
        band = (int) Math.min(rows, Math.abs(rowsPerBin) * shape.width() + 6);
        Memory.require((double) Float.BYTES * band * shape.planeSize(), "the number of bins or views");
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public float[] plane(int index) {
        int bins = shape.width();
        Alignment alignment = scan.geometry().alignment();
        double axis = scan.geometry().detector().axis();
        double level = alignment.levelRow(rows);
        double below = index % rows - level;
        PerView shifts = alignment.shifts();
        double[] moved = shifts == null ? new double[0] : shifts.ofFrame(index / rows);
        float[] plane = new float[shape.planeSize()];
        float[][] near = new float[4][];
        for (int bin = 0; bin < bins; bin++) {
            double row = level + cosine * below + rowsPerBin * (bin - axis);
            double place = axis + cosine * (bin - axis) + binsPerRow * below;
            double within = Numbers.clamp(row, 0, rows - 1);
            int first = index - index % rows;
            Arrays.setAll(near, tap -> source(first + Numbers.clamp((int) within + tap - 1, 0, rows - 1)));
            for (int view = 0; view < shape.height(); view++) {
                double column = place + (view < moved.length ? moved[view] : 0);
                plane[view * bins + bin] =
                        Math.abs(row - within) > 1 ? Float.NaN : (float) at(near, within % 1, view * bins, column);
            }
        }
        return plane;
    }

    private double at(float[][] near, double down, int view, double column) {
        double within = Numbers.clamp(column, 0, shape.width() - 1);
        if (Math.abs(column - within) > 1) {
            return Double.NaN;
        }
        return down == 0
                ? along(near[1], view, within)
                : between(
                        along(near[0], view, within),
                        along(near[1], view, within),
                        along(near[2], view, within),
                        along(near[3], view, within),
                        down);
    }

    private double along(float[] plane, int view, double column) {
        int left = (int) column;
        int last = shape.width() - 1;
        return between(
                plane[view + Math.max(0, left - 1)],
                plane[view + left],
                plane[view + Math.min(last, left + 1)],
                plane[view + Math.min(last, left + 2)],
                column - left);
    }

    /** Beside a missing value it falls back on a line, and then on the nearer of the middle two. */
    private static double between(double before, double from, double to, double after, double share) {
        double line = from + share * (to - from);
        double bend = (1 - share) * (before - 2 * from + to) + share * (from - 2 * to + after);
        if (!Double.isFinite(line)) {
            return share < 0.5 ? from : to;
        }
        return Double.isFinite(bend) ? line - share * (1 - share) * bend / 2 : line;
    }

    private synchronized float[] source(int index) {
        float[] plane = recent.computeIfAbsent(index, scan.sinograms()::plane);
        if (recent.size() > band + 4 * Runtime.getRuntime().availableProcessors()) {
            recent.remove(recent.keySet().iterator().next());
        }
        return plane;
    }
}
