package dyntomo.scan;

import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * A scan's values as an upright detector that stands still would have measured them, by the cubic convolution of R.
 * Keys, "Cubic convolution interpolation for digital image processing" (1981). What the detector did not see is
 * missing.
 */
final class UprightViews implements Hyperstack {
    private static final int TAPS = 4;
    private static final double HEAP_SHARE = 0.125;

    private final Scan scan;
    private final Shape shape;
    private final int rows;
    private final double cosine;

    /** The bins that a step of one row moves by, and the rows that a step of one bin moves by. */
    private final double binsPerRow;

    private final double rowsPerBin;

    /** The least shift of any view, or 0 if that is less. */
    private final double leastShift;

    /** A row reads a band of rows, most of which the next reads again. */
    private final RecentPlanes recent;

    UprightViews(Scan scan) {
        this(scan, HEAP_SHARE * Runtime.getRuntime().maxMemory());
    }

    /** Holds at most so many bytes of the band in memory. */
    UprightViews(Scan scan, double bytes) {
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
        DoubleSummaryStatistics moves = new DoubleSummaryStatistics();
        moves.accept(0);
        PerView shifts = geometry.alignment().shifts();
        if (shifts != null) {
            Arrays.stream(shifts.rows()).flatMapToDouble(Arrays::stream).forEach(moves);
        }
        leastShift = moves.getMin();
        int band = (int) Math.min(rows, Math.abs(rowsPerBin) * shape.width() + 6);
        recent = new RecentPlanes(
                scan.sinograms(),
                band + 4 * Runtime.getRuntime().availableProcessors(),
                (int) (moves.getMax() - leastShift + TAPS + 1),
                bytes);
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
        double[] places = new double[bins];
        int[] upper = new int[bins];
        int[] strips = new int[bins];
        double[] downs = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            double row = level + cosine * below + rowsPerBin * (bin - axis);
            double within = Numbers.clamp(row, 0, rows - 1);
            upper[bin] = (int) within;
            downs[bin] = Math.abs(row - within) > 1 ? Double.NaN : within % 1;
            places[bin] = axis + cosine * (bin - axis) + binsPerRow * below;
            strips[bin] = recent.stripOf((int) Numbers.clamp(places[bin] + leastShift - 1, 0, Math.max(0, bins - 2)));
        }
        int first = index - index % rows;
        RecentPlanes.Strip[] near = new RecentPlanes.Strip[TAPS];
        for (int from = 0, to = 1; from < bins; from = to++) {
            while (to < bins && upper[to] == upper[from] && strips[to] == strips[from]) {
                to++;
            }
            RecentPlanes.Strip[] last = near.clone();
            int moveBy = from > 0 && strips[from] == strips[from - 1] ? upper[from] - upper[from - 1] : TAPS;
            for (int tap = 0; tap < TAPS; tap++) {
                near[tap] = tap + moveBy >= 0 && tap + moveBy < TAPS
                        ? last[tap + moveBy]
                        : recent.strip(first + Numbers.clamp(upper[from] + tap - 1, 0, rows - 1), strips[from]);
            }
            for (int view = 0; view < shape.height(); view++) {
                double shift = view < moved.length ? moved[view] : 0;
                for (int bin = from; bin < to; bin++) {
                    plane[view * bins + bin] = (float) at(near, downs[bin], view, places[bin] + shift);
                }
            }
        }
        return plane;
    }

    /** The value at a column, and a share of the way down from the second of four rows. */
    private double at(RecentPlanes.Strip[] near, double down, int view, double column) {
        int last = shape.width() - 1;
        double within = column < 0 ? 0 : column > last ? last : column;
        if (Math.abs(column - within) > 1 || Double.isNaN(down)) {
            return Double.NaN;
        }
        int left = (int) within;
        int start = view * near[1].width() - near[1].first() + left;
        int before = left > 0 ? start - 1 : start;
        int to = start + Math.min(1, last - left);
        int after = start + Math.min(2, last - left);
        double share = within - left;
        double upper = along(near[1].values(), before, start, to, after, share);
        return down == 0
                ? upper
                : between(
                        along(near[0].values(), before, start, to, after, share),
                        upper,
                        along(near[2].values(), before, start, to, after, share),
                        along(near[3].values(), before, start, to, after, share),
                        down);
    }

    private static double along(float[] values, int before, int from, int to, int after, double share) {
        return between(values[before], values[from], values[to], values[after], share);
    }

    /** Beside a missing value it falls back on a line, and then on the nearer of the middle two. */
    private static double between(double before, double from, double to, double after, double share) {
        double line = from + share * (to - from);
        double bend = (1 - share) * (before - 2 * from + to) + share * (from - 2 * to + after);
        if (Double.isFinite(bend)) {
            return line - share * (1 - share) * bend / 2;
        }
        return Double.isFinite(line) ? line : share < 0.5 ? from : to;
    }
}
