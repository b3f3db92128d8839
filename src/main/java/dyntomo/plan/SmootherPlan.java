package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.kalman.Kalman;
import dyntomo.kalman.KalmanOptions;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.KalmanTuner;
import dyntomo.kalman.Learning;
import dyntomo.parts.Job;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.KalmanJob;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;

/**
 * The Kalman smoother.
 *
 * @param startName what the user calls the start, such as the name of its image
 * @param withTable whether the figures are kept even if nothing is learned
 */
public record SmootherPlan(
        Grid grid,
        KalmanSettings settings,
        String startName,
        Learning learning,
        boolean withUncertainty,
        boolean withTable)
        implements Plan {
    public static Planner planner(
            KalmanOptions given, String startName, Learning learning, boolean withUncertainty, boolean withTable) {
        return Planner.of(!given.isComplete(), (problem, progress) -> {
            KalmanSettings settings = KalmanTuner.choose(problem, given, progress.part(0, 0.7));
            learning.warnIfIdle(progress);
            Learning complete = new Kalman(problem, settings).complete(learning, progress.part(0.7, 1));
            return new SmootherPlan(problem.grid(), settings, startName, complete, withUncertainty, withTable);
        });
    }

    @Override
    public Job job(Scan scan) {
        return KalmanJob.of(
                Problem.of(scan, grid),
                settings,
                learning.learns(),
                learning.learns() || withTable,
                (kalman, progress) -> kalman.smooth(learning, withUncertainty, progress));
    }

    @Override
    public void addTo(Report report) {
        settings.addTo(report);
        report.put("start", startName);
        learning.addTo(report);
    }
}
