package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.kalman.KalmanOptions;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.ReducedEstimate;
import dyntomo.kalman.Start;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.projector.Window;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;

/** The reduced Bayes or Tikhonov estimate from each window of frames. The settings' start says which. */
public record ReducedPlan(Grid grid, Window window, KalmanSettings settings) implements Plan {
    public static Planner planner(Window window, KalmanOptions given) {
        return Planner.of(
                given.rank() == null || given.sigma() == null || given.noise() == null,
                window,
                (problem, progress) -> new ReducedPlan(
                        problem.grid(), window, ReducedEstimate.choose(window.pool(problem), given, progress)));
    }

    @Override
    public Job job(Scan scan) {
        Problem pooled = window.pool(Problem.of(scan, grid));
        return Job.of(
                pooled,
                Tiling.byPlanes(pooled.resultShape()),
                (part, progress) -> ReducedEstimate.solve(part, settings, progress));
    }

    @Override
    public void addTo(Report report) {
        report.put("method", settings.start() instanceof Start.FromTikhonov ? "reduced-tikhonov" : "reduced-bayes");
        report.put("window", window.frames());
        ReducedEstimate.addTo(report, settings);
    }
}
