package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.projector.FrameByFrame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import dyntomo.solver.Course;
import dyntomo.variational.Constraints;
import dyntomo.variational.Coupling;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.List;

/**
 * Minimises |H x - y|^2 / 2 + weight TV(x) within constraints for each frame on its own, with the penalty of L.
 * Rudin, S. Osher and E. Fatemi, "Nonlinear total variation based noise removal algorithms" (1992).
 */
public final class StaticTotalVariation {
    private static final double TOLERANCE = 1e-3;

    private final Problem problem;
    private final Constraints constraints;

    /** For an object that is nowhere negative. */
    public StaticTotalVariation(Problem problem) {
        this(problem, Constraints.NOT_NEGATIVE);
    }

    /** Refuses a job that cannot run, before any work is spent on it. */
    public StaticTotalVariation(Problem problem, Constraints constraints) {
        constraints.requireFits(problem.grid());
        this.constraints = constraints;
        double frame = (double) Sequence.BYTES_PER_PIXEL * problem.grid().pixels()
                + 100.0 * problem.sinograms().shape().planeSize();
        int atOnce = Math.min(Threads.available(), problem.resultShape().planes());
        Memory.require(atOnce * frame, "size or window");
        this.problem = problem;
    }

    /** The weight that best predicts views left out of one frame. */
    public double chooseWeight(Progress progress) {
        SharpOptions plain = new SharpOptions(
                null,
                null,
                0.0,
                false,
                null,
                false,
                1,
                Effort.NORMAL,
                false,
                0.0,
                constraints,
                ChangeOptions.AUTOMATIC);
        return SharpTuner.choose(FrameByFrame.sample(problem), plain, progress)
                .settings()
                .weights()
                .space();
    }

    public Movie solve(double weight, Progress progress) {
        Require.within("weight", weight, 1e-20, 1e20);
        return FrameByFrame.solve(
                problem,
                (frame, part) -> {
                    Resolution job =
                            new Resolution(List.of(List.of(frame)), problem.grid(), Coupling.NONE, constraints);
                    return new Ascent(job.pyramid(), Effort.NORMAL, part, "Solving")
                            .along(List.of(), new Weights(weight, weight, 0), Course.settled(TOLERANCE))
                            .sequence()
                            .images()
                            .get(0);
                },
                progress);
    }
}
