package dyntomo.reconstruct;

import dyntomo.projector.Problem;
import dyntomo.scan.Shape;
import java.util.Objects;

/** About which share of a job's time goes into choosing its settings. */
public final class SearchCost {
    /** The settings are chosen on an excerpt of about so many planes, whatever the size of the job. */
    private static final double PLANES_TUNED = 24;

    /** Trying a volume takes as long as solving so many planes of 64 x 64, and never less than so many larger ones. */
    private static final double SMALL_PLANES = 400;

    private static final double LARGE_PLANES = 150;

    /** {@link SharpTuner} tries no volume on slices that are more pixel widths apart. */
    private static final double WIDEST_SPACING = 8;

    private SearchCost() {}

    /** For a search on an excerpt of one row. */
    public static double ofExcerpt(Problem problem) {
        return 0.6
                * Math.min(
                        1,
                        2 * PLANES_TUNED / (PLANES_TUNED + problem.resultShape().planes()));
    }

    /** For {@link SharpTuner}. */
    public static double ofSharp(Problem problem, SharpOptions given) {
        Shape shape = problem.resultShape();
        if (given.isComplete(shape.steps() > 1)) {
            return 0;
        }
        boolean close =
                problem.sliceSpacing() <= WIDEST_SPACING * problem.grid().pixel();
        boolean triesVolume = shape.slices() > 1
                && problem.sliceSpacing() > 0
                && Objects.requireNonNullElse(given.volume(), given.coupleRows() || close);
        if (!triesVolume) {
            return ofExcerpt(problem);
        }
        double planes = Math.max(LARGE_PLANES, SMALL_PLANES * Math.min(1, 64.0 * 64 / shape.planeSize()));
        return planes / (planes + shape.planes());
    }
}
