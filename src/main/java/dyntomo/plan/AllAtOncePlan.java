package dyntomo.plan;

import dyntomo.base.Report;
import dyntomo.parts.Job;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import dyntomo.variational.AllAtOnce;
import org.jspecify.annotations.Nullable;

/** All frames of a row together, with an l1 penalty. */
public record AllAtOncePlan(Grid grid, AllAtOnce.Penalty penalty, int iterations, double weight) implements Plan {
    public static Planner planner(AllAtOnce.Penalty penalty, int iterations, @Nullable Double weight) {
        return Planner.of(weight == null, (problem, progress) -> {
            AllAtOnce solver = new AllAtOnce(problem, penalty, iterations);
            return new AllAtOncePlan(
                    problem.grid(), penalty, iterations, weight != null ? weight : solver.chooseWeight(progress));
        });
    }

    @Override
    public Job job(Scan scan) {
        Problem problem = Problem.of(scan, grid);
        return Job.of(
                problem,
                Tiling.byRows(problem.resultShape(), 1),
                (part, progress) -> new AllAtOnce(part, penalty, iterations).solve(weight, progress));
    }

    @Override
    public void addTo(Report report) {
        report.put("method", penalty);
        report.put("iterations", iterations);
        report.put("weight", weight);
    }
}
