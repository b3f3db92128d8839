package dyntomo.reconstruct;

import dyntomo.base.Report;
import dyntomo.variational.Weights;

/**
 * Every setting of the sharp reconstruction.
 *
 * @param motion whether frames are tied along their estimated motion, or pixel to pixel
 * @param motionWindow the pixels over which the motion is taken to be the same, as a standard deviation
 * @param coupleRows whether each detector row is tied to its neighbours
 * @param smoothness a factor on all weights
 */
public record SharpSettings(
        Weights weights, boolean motion, double motionWindow, boolean coupleRows, double smoothness, Effort effort) {
    /** Adds the keys that repeat these settings. */
    public void addTo(Report report) {
        report.put("space_weight", weights.space());
        report.put("time_weight", weights.time());
        report.put("softness", weights.softness());
        report.put("motion", motion);
        report.put("motion_window", motion ? motionWindow : null);
        report.put("couple_rows", coupleRows ? true : null);
        report.put("smoothness", smoothness);
        report.put("effort", effort);
    }
}
