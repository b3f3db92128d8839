package dyntomo.plan;

import dyntomo.analytic.Filter;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.parts.Job;
import dyntomo.projector.Problem;
import dyntomo.projector.Window;
import dyntomo.reconstruct.BackProjectionJob;
import dyntomo.reconstruct.Effort;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;

/** Filtered back-projection of each window of frames, as planes or as the volume of a cone. */
public record BackProjectionPlan(Grid grid, Window window, Filter filter) implements Plan {
    /** The seconds of one core to add a view to a voxel, and to read, check and filter a ray. */
    private static final double VOXEL_IN_VIEW = 0.6e-9;

    private static final double RAY = 100e-9;

    public static Planner planner(Window window, Filter filter) {
        return new Planner() {
            @Override
            public Plan choose(Problem problem, Progress progress) {
                return new BackProjectionPlan(problem.grid(), window, filter);
            }

            @Override
            public Needs needs() {
                return new Needs(false, false, Effort.FAST, false, true);
            }

            @Override
            public double seconds(Problem problem) {
                Shape scan = problem.sinograms().shape();
                double voxels = problem.resultShape().bytes() / Float.BYTES;
                return window.length(scan.frames())
                        * (VOXEL_IN_VIEW * voxels * scan.height() + RAY * scan.bytes() / Float.BYTES);
            }

            @Override
            public double share(Problem problem) {
                return 0;
            }
        };
    }

    @Override
    public Job job(Scan scan) {
        return BackProjectionJob.of(
                scan.requireRays("method=fbp", "Give method=tikhonov or method=tv."), grid, filter, window);
    }

    @Override
    public void addTo(Report report) {
        report.put("method", "fbp");
        report.put("window", window.frames());
        report.put("filter", filter);
    }
}
