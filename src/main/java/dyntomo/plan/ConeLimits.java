package dyntomo.plan;

import dyntomo.analytic.ConeBackProjection;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Span;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Tells where the volume of a cone is wrong at its sides or its ends. */
final class ConeLimits {
    /** The fullest row is looked for among so many. */
    private static final int ROWS_SAMPLED = 9;

    /** The sample reaches a row whose mean is this share of the fullest row's. */
    private static final double REACHED = 0.1;

    /** A grid that is left to its default lies about the source, and may have this share of slices to spare. */
    private static final double SPARE = 0.1;

    /** No row that was measured lies this far below 0, nor by a quarter of the fullest. */
    private static final double BRIGHTER = 0.1;

    private ConeLimits() {}

    /**
     * Looks at the sides and at the ends.
     *
     * @param asked whether the user gave the slices
     * @param truncated whether the sample reaches past the field of view, and the method leaves that out
     */
    static void warn(Scan scan, Grid grid, boolean asked, boolean truncated, Progress progress) {
        if (truncated) {
            progress.warn("The object is wider than the detector, or the flats are brighter than the beam was. What "
                    + "lies outside the field of view is left at 0, and the level of the values inside is uncertain.");
        }
        int last = scan.shape().slices() - 1;
        double[] means = IntStream.range(0, ROWS_SAMPLED)
                .mapToDouble(sample -> mean(scan, sample * last / (ROWS_SAMPLED - 1)))
                .toArray();
        double fullest = Arrays.stream(means).filter(Double::isFinite).max().orElse(0);
        warnOfBorders(scan, fullest, progress);
        Span seen = ConeBackProjection.seenSlices(scan, grid);
        if (seen.length() >= (asked ? 1 : 1 - SPARE) * grid.slices()) {
            return;
        }
        // A row without measurements cannot show that the sample has ended.
        boolean above = seen.from() > 0 && !(means[0] <= REACHED * fullest);
        boolean below = seen.to() < grid.slices() && !(means[ROWS_SAMPLED - 1] <= REACHED * fullest);
        if ((above || below) && fullest > 0 && seen.length() > 0) {
            double middle = grid.height((seen.from() + seen.to() - 1) / 2.0);
            progress.warn("The object reaches past the "
                    + (above ? "top" : "bottom") + " of the cone, which sees only slices " + (seen.from() + 1) + " to "
                    + seen.to() + " of " + grid.slices() + ". The others are left at 0. To leave them out, give slices="
                    + seen.length() + " centre_z=" + Numbers.text(Numbers.rounded(middle)) + ".");
        }
    }

    /** A strip of the pictures that is no measurement ends the sample there, with a false lid. */
    private static void warnOfBorders(Scan scan, double fullest, Progress progress) {
        int rows = scan.shape().slices();
        IntPredicate isBorder = row -> fullest > 0 && mean(scan, row) < -Math.max(BRIGHTER, fullest / 4);
        long above = IntStream.range(0, rows / 4).takeWhile(isBorder).count();
        long below = IntStream.range(0, rows / 4)
                .map(row -> rows - 1 - row)
                .takeWhile(isBorder)
                .count();
        if (above + below > 0) {
            progress.warn("The outermost rows of the detector are brighter than the open beam, so the slices that they "
                    + "see are wrong. Leave them out with Prepare Sinogram (dyntomo prepare first_row=" + (above + 1)
                    + " last_row=" + (rows - below) + ").");
        }
    }

    /** Of a row's measurements in the middle frame, or NaN. */
    private static double mean(Scan scan, int row) {
        float[] plane =
                scan.sinograms().plane(scan.shape().frames() / 2 * scan.shape().slices() + row);
        return Arrays.stream(Vectors.toDoubles(plane))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
