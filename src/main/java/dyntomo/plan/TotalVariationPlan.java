package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.projector.Window;
import dyntomo.reconstruct.StaticTotalVariation;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import org.jspecify.annotations.Nullable;

/** Total variation in space alone, on each window of frames. */
public record TotalVariationPlan(Grid grid, Window window, double weight) implements Plan {
    public static Planner planner(Window window, @Nullable Double weight) {
        return (problem, progress) -> new TotalVariationPlan(
                problem.grid(),
                window,
                weight != null ? weight : new StaticTotalVariation(window.pool(problem)).chooseWeight(progress));
    }

    @Override
    public Job job(Scan scan) {
        Problem pooled = window.pool(Problem.of(scan, grid));
        return Job.of(
                pooled,
                Tiling.byPlanes(pooled.resultShape()),
                (part, progress) -> new StaticTotalVariation(part).solve(weight, progress));
    }

    @Override
    public void addTo(Report report) {
        report.put("method", "tv");
        report.put("window", window.frames());
        report.put("weight", weight);
    }
}
