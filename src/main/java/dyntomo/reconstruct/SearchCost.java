package dyntomo.reconstruct;

import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.scan.Shape;
import dyntomo.variational.Coupling;
import java.util.Objects;
import java.util.stream.IntStream;

/** About which share of a job's time goes into choosing its settings. */
public final class SearchCost {
    /** The settings are chosen on an excerpt of about so many planes, whatever the size of the job. */
    private static final double PLANES_TUNED = 24;

    /** Trying a volume takes as long as solving so many planes of 64 x 64, and never less than so many larger ones. */
    private static final double SMALL_PLANES = 400;

    private static final double LARGE_PLANES = 150;

    /** {@link SharpTuner} tries no volume on slices that are more pixel widths apart. */
    private static final double WIDEST_SPACING = 8;

    /** The seconds that one core takes for a voxel in an iteration: for the penalties, and for each view. */
    private static final double PENALTIES = 6e-9;

    private static final double VIEW = 1.5e-9;

    /** The usual iterations of a volume that stands still, of a movie, and of the search beside either. */
    private static final double STILL_ITERATIONS = 300;

    private static final double MOVING_ITERATIONS = 700;
    private static final double TRIALS = 5;

    private SearchCost() {}

    /** Roughly how long one core takes for a cone, with the search. */
    public static double secondsOfCone(Problem problem, SharpOptions given) {
        return (solvedOfCone(problem) + searchedOfCone(problem, given))
                * (problem.resultShape().frames() > 1 ? MOVING_ITERATIONS : STILL_ITERATIONS)
                * problem.grid().pixels()
                * (PENALTIES + VIEW * problem.sinograms().shape().height());
    }

    /** The slices of all parts and frames, with those that are dropped. */
    private static double solvedOfCone(Problem problem) {
        Tiling tiling = Slabs.of(problem, Coupling.Kind.VOLUME);
        ConeSlabs cone = new ConeSlabs(problem);
        return IntStream.range(0, tiling.count())
                .mapToObj(tiling::part)
                .mapToDouble(part -> problem.resultShape().frames() == 1
                        ? cone.solvedFor(part.steps()).length()
                        : cone.solvedFor(part.rows()).length() * part.steps().length())
                .sum();
    }

    private static double searchedOfCone(Problem problem, SharpOptions given) {
        Shape shape = problem.resultShape();
        int frames = Math.min(shape.frames(), TrialSlab.MOST_FRAMES);
        return given.isComplete(frames > 1) ? 0 : TRIALS * frames * TrialSlab.slices(shape, frames);
    }

    /** For a search on an excerpt of one row. */
    public static double ofExcerpt(Problem problem) {
        return 0.6
                * Math.min(
                        1,
                        2 * PLANES_TUNED / (PLANES_TUNED + problem.resultShape().planes()));
    }

    /** For {@link SharpTuner}. */
    public static double ofSharp(Problem problem, SharpOptions given) {
        if (problem.isCone()) {
            double searched = searchedOfCone(problem, given);
            return searched / (searched + solvedOfCone(problem));
        }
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
