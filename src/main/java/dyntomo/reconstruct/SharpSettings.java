package dyntomo.reconstruct;

import dyntomo.base.Report;
import dyntomo.variational.Constraints;
import dyntomo.variational.Coupling;
import dyntomo.variational.Weights;

/**
 * Every setting of the sharp reconstruction.
 *
 * @param motion whether frames are tied along their estimated motion, or pixel to pixel
 * @param motionWindow the pixels over which the motion is taken to be the same, as a standard deviation
 * @param coupleRows whether the detector rows depend on each other. Outside a volume, each is tied to its neighbours
 * @param smoothness a factor on all weights
 * @param volume whether the total variation and the motion are in three dimensions
 */
public record SharpSettings(
        Weights weights,
        boolean motion,
        double motionWindow,
        boolean coupleRows,
        double smoothness,
        Effort effort,
        boolean volume,
        Constraints constraints,
        Change change) {
    /** For free frames. */
    public SharpSettings(
            Weights weights,
            boolean motion,
            double motionWindow,
            boolean coupleRows,
            double smoothness,
            Effort effort,
            boolean volume,
            Constraints constraints) {
        this(
                weights,
                motion,
                motionWindow,
                coupleRows,
                smoothness,
                effort,
                volume,
                constraints,
                Change.ofFrames(motion));
    }

    /** For an object that is nowhere negative. */
    public SharpSettings(
            Weights weights,
            boolean motion,
            double motionWindow,
            boolean coupleRows,
            double smoothness,
            Effort effort,
            boolean volume) {
        this(weights, motion, motionWindow, coupleRows, smoothness, effort, volume, Constraints.NOT_NEGATIVE);
    }

    /** Settings for planes, whose rows may be tied. */
    public SharpSettings(
            Weights weights,
            boolean motion,
            double motionWindow,
            boolean coupleRows,
            double smoothness,
            Effort effort) {
        this(weights, motion, motionWindow, coupleRows, smoothness, effort, false);
    }

    /** Adds the keys that repeat these settings. */
    public void addTo(Report report) {
        report.put("space_weight", weights.space());
        report.put("time_weight", weights.time());
        report.put("softness", weights.softness());
        report.put("robust", weights.robust());
        constraints.addTo(report);
        report.put("motion", motion);
        report.put("motion_window", change.model() == Model.FLOW ? motionWindow : null);
        change.addTo(report);
        report.put("couple_rows", coupleRows);
        report.put("volume", volume);
        report.put("smoothness", smoothness);
        report.put("effort", effort);
    }

    Coupling.Kind coupling() {
        return volume ? Coupling.Kind.VOLUME : coupleRows ? Coupling.Kind.TIED : Coupling.Kind.NONE;
    }
}
