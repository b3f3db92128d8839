package dyntomo.reconstruct;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import dyntomo.base.Words;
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
        Constraints constraints,
        ChangeOptions change) {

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
        Model model = change.model();
        if (model != null && motion != null && motion != model.moves()) {
            throw new BadInputException(
                    "model=" + Words.of(model) + " and motion=" + motion + " disagree. Leave motion out.");
        }
        motion = model != null ? Boolean.valueOf(model.moves()) : motion;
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
                Constraints.NOT_NEGATIVE,
                ChangeOptions.AUTOMATIC);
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
        Model model = change.model();
        if (model != null && model != Model.FLOW) {
            return spaceWeight != null
                    && softness != null
                    && (model.hasOneImage() || timeWeight != null)
                    && (!model.hasKnots() || (change.spaceCells() != null && change.timeCells() != null));
        }
        return spaceWeight != null
                && timeWeight != null
                && softness != null
                && (!sequence || Objects.equals(motion, false) || (motion != null && motionWindow != null));
    }

    /** Whether a model may be chosen. A weight or a window that is given without one belongs to free frames. */
    boolean allows(Model model) {
        if (change.model() != null) {
            return change.model() == model;
        }
        boolean ofFrames = spaceWeight != null
                || timeWeight != null
                || motionWindow != null
                || (coupleRows && Objects.equals(volume, false));
        return (motion == null || motion == model.moves())
                && (!ofFrames || model == Model.IN_PLACE || model == Model.FLOW);
    }

    /** With free frames that follow no flow of their own, and a weight in space if none was given. */
    SharpOptions withoutFlow(@Nullable Double space) {
        return new SharpOptions(
                spaceWeight != null ? spaceWeight : space,
                timeWeight,
                softness,
                false,
                null,
                coupleRows,
                smoothness,
                effort,
                volume,
                robust,
                constraints,
                ChangeOptions.AUTOMATIC);
    }
}
