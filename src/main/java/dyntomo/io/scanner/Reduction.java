package dyntomo.io.scanner;

import dyntomo.base.Require;
import dyntomo.scan.Detector;
import dyntomo.scan.Shape;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants a scan cut down while it is read. A value is null where it was left out. Bins and rows count from
 * 1, in the flipped pictures and before they are binned.
 *
 * @param bin so many bins, and as many rows, become one
 * @param viewStep one in so many views is kept, from the first on
 */
public record Reduction(
        @Nullable Integer bin,
        @Nullable Integer viewStep,
        @Nullable Integer firstBin,
        @Nullable Integer lastBin,
        @Nullable Integer firstRow,
        @Nullable Integer lastRow) {

    /** Keeps everything. */
    static final Reduction NONE = new Reduction(null, null, null, null, null, null);

    public Reduction {
        Require.within("bin", bin, 1, Detector.MOST_BINS);
        Require.within("view_step", viewStep, 1, Shape.MOST_PLANES);
    }

    boolean choosesRows() {
        return firstRow != null || lastRow != null;
    }
}
