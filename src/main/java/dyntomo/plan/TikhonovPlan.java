package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.projector.Window;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import dyntomo.variational.Tikhonov;
import org.jspecify.annotations.Nullable;

/** Tikhonov's estimate from each window of frames. */
public record TikhonovPlan(Grid grid, Window window, double gamma) implements Plan {
    public static Planner planner(Window window, @Nullable Double gamma) {
        return Planner.of(
                gamma == null,
                window,
                (problem, progress) -> new TikhonovPlan(
                        problem.grid(),
                        window,
                        gamma != null ? gamma : new Tikhonov(window.pool(problem)).chooseGamma(progress)));
    }

    @Override
    public Job job(Scan scan) {
        Problem pooled = window.pool(Problem.of(scan, grid));
        return Job.of(
                pooled,
                Tiling.byPlanes(pooled.resultShape()),
                (part, progress) -> new Tikhonov(part).solve(gamma, progress));
    }

    @Override
    public void addTo(Report report) {
        report.put("method", "tikhonov");
        report.put("window", window.frames());
        report.put("gamma", gamma);
    }
}
