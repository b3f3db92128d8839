package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.kalman.KalmanOptions;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.KalmanTuner;
import dyntomo.parts.Job;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.KalmanJob;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter.
 *
 * @param startName what the user calls the start, such as the name of its image
 * @param flowStart the frame, from 1, from which on optical flow predicts; null for never
 */
public record FilterPlan(
        Grid grid,
        KalmanSettings settings,
        String startName,
        @Nullable Integer flowStart,
        boolean withUncertainty) implements Plan {
    public static Planner planner(
            KalmanOptions given, String startName, @Nullable Integer flowStart, boolean withUncertainty) {
        return Planner.of(
                !given.isComplete(),
                (problem, progress) -> new FilterPlan(
                        problem.grid(),
                        KalmanTuner.choose(problem, given, progress),
                        startName,
                        flowStart,
                        withUncertainty));
    }

    @Override
    public Job job(Scan scan) {
        return KalmanJob.of(
                Problem.of(scan, grid),
                settings,
                flowStart != null,
                false,
                (kalman, progress) -> kalman.filter(flowStart, withUncertainty, progress));
    }

    @Override
    public void addTo(Report report) {
        settings.addTo(report);
        report.put("start", startName);
        report.put("motion", flowStart == null ? "none" : "flow");
        report.put("flow_start", flowStart);
    }
}
