package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.projector.Window;
import dyntomo.reconstruct.StaticTotalVariation;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import dyntomo.variational.Constraints;
import org.jspecify.annotations.Nullable;

/** Total variation in space alone, on each window of frames. */
public record TotalVariationPlan(Grid grid, Window window, double weight, Constraints constraints) implements Plan {
    public TotalVariationPlan(Grid grid, Window window, double weight) {
        this(grid, window, weight, Constraints.NOT_NEGATIVE);
    }

    public static Planner planner(Window window, @Nullable Double weight, Constraints constraints) {
        return Planner.of(
                weight == null,
                window,
                (problem, progress) -> new TotalVariationPlan(
                        problem.grid(),
                        window,
                        weight != null
                                ? weight
                                : new StaticTotalVariation(window.pool(problem), constraints).chooseWeight(progress),
                        constraints));
    }

    @Override
    public Job job(Scan scan) {
        Problem pooled = window.pool(Problem.of(scan, grid));
        return Job.of(
                pooled,
                Tiling.byPlanes(pooled.resultShape()),
                (part, progress) -> new StaticTotalVariation(part, constraints).solve(weight, progress));
    }

    @Override
    public void addTo(Report report) {
        report.put("method", "tv");
        report.put("window", window.frames());
        report.put("weight", weight);
        constraints.addTo(report);
    }
}
