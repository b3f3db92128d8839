package dyntomo.reconstruct;

import dyntomo.base.Require;
import dyntomo.variational.Constraints;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the user gave. Each value that is null is chosen from the data; {@link SharpSettings} explains them.
 *
 * @param coupleRows whether the rows must depend on each other
 * @param volume whether they are solved as one volume. Left out, coupled rows are, and others where the data show a
 *     gain
 * @param robust see {@link Weights}. Left out, it is tried if anything else is searched for
 */
public record SharpOptions(
        @Nullable Double spaceWeight,
        @Nullable Double timeWeight,
        @Nullable Double softness,
        @Nullable Boolean motion,
        @Nullable Double motionWindow,
        boolean coupleRows,
        double smoothness,
        Effort effort,
        @Nullable Boolean volume,
        @Nullable Double robust,
        Constraints constraints) {

    /** Everything is chosen from the data. */
    public static final SharpOptions AUTOMATIC =
            new SharpOptions(null, null, null, null, null, false, 1, Effort.NORMAL, null);

    public SharpOptions {
        Require.within("space_weight", spaceWeight, 1e-20, 1e20);
        Require.within("time_weight", timeWeight, 1e-20, 1e20);
        Require.within("softness", softness, 0, 1e20);
        Require.within("motion_window", motionWindow, 0.5, 200);
        Require.within("smoothness", smoothness, 0.01, 100);
        Require.within("robust", robust, 0, 1e20);
    }

    /** For an object that is nowhere negative. */
    public SharpOptions(
            @Nullable Double spaceWeight,
            @Nullable Double timeWeight,
            @Nullable Double softness,
            @Nullable Boolean motion,
            @Nullable Double motionWindow,
            boolean coupleRows,
            double smoothness,
            Effort effort,
            @Nullable Boolean volume) {
        this(
                spaceWeight,
                timeWeight,
                softness,
                motion,
                motionWindow,
                coupleRows,
                smoothness,
                effort,
                volume,
                null,
                Constraints.NOT_NEGATIVE);
    }

    /** Options for planes, whose rows may be tied. */
    public SharpOptions(
            @Nullable Double spaceWeight,
            @Nullable Double timeWeight,
            @Nullable Double softness,
            @Nullable Boolean motion,
            @Nullable Double motionWindow,
            boolean coupleRows,
            double smoothness,
            Effort effort) {
        this(spaceWeight, timeWeight, softness, motion, motionWindow, coupleRows, smoothness, effort, false);
    }

    /** Whether no weight and nothing about the motion is left to choose. */
    public boolean isComplete(boolean sequence) {
        return spaceWeight != null
                && timeWeight != null
                && softness != null
                && (!sequence || Objects.equals(motion, false) || (motion != null && motionWindow != null));
    }
}
