package dyntomo.reconstruct;

import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.deform.Knots;
import dyntomo.scan.Angles;

/**
 * The model of change, with its own settings.
 *
 * @param knots of the deformation, if the model has one
 * @param stepViews the views in a step of time, or 0 if each frame is a step
 * @param misfit how far the model was off where it was chosen, by which other parts are judged; 0 if it was given
 */
public record Change(Model model, Knots knots, int stepViews, double misfit) {
    static final Knots NO_KNOTS = new Knots(1, 1);

    public Change {
        Require.within("step_views", stepViews, 0, Angles.MOST);
    }

    /** Frames that are steps of their own. */
    static Change ofFrames(boolean motion) {
        return new Change(motion ? Model.FLOW : Model.IN_PLACE, NO_KNOTS, 0, 0);
    }

    /** Adds the keys that repeat it. */
    void addTo(Report report) {
        report.put("model", model);
        report.put("space_cells", model.hasKnots() ? knots.space() : null);
        report.put("time_cells", model.hasKnots() ? knots.time() : null);
        report.put("step_views", stepViews);
    }
}
