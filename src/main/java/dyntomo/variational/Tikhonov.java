package dyntomo.variational;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.linalg.CrossValidation;
import dyntomo.linalg.LpLq;
import dyntomo.linalg.Mmgks;
import dyntomo.linalg.Operator;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.FrameByFrame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import java.util.List;

/**
 * Minimises |H x - y|^2 + gamma^2 |x|^2 for each frame on its own: equation (3) of J. Hakkarainen, Z. Purisha, A.
 * Solonen and S. Siltanen, "Undersampled dynamic X-ray tomography with dimension reduction Kalman filter" (2018).
 */
public final class Tikhonov {
    /** The solver stops sooner when it has converged. */
    private static final int MOST_ITERATIONS = 200;

    private final Problem problem;

    /** Refuses a job that cannot run, before any work is spent on it. */
    public Tikhonov(Problem problem) {
        double pixels = problem.grid().pixels();
        double rays = problem.sinograms().shape().planeSize();
        int atOnce = Math.min(Threads.available(), problem.resultShape().planes());
        Memory.require(atOnce * (Mmgks.bytes(pixels, rays, pixels) + 100 * rays), "size or window");
        this.problem = problem;
    }

    /** The gamma that generalised cross-validation picks on one frame. */
    public double chooseGamma(Progress progress) {
        // Rays much finer than the pixels cost time, and tell no more once joined.
        LpLq sample = posed(
                Excerpt.of(problem, 1).binnedTo(problem.grid().size()).frames().get(0));
        return Numbers.rounded(Math.sqrt(CrossValidation.weight(sample, MOST_ITERATIONS, progress)));
    }

    public Movie solve(double gamma, Progress progress) {
        Require.within("gamma", gamma, 1e-15, 1e15);
        return FrameByFrame.solve(
                problem, (frame, part) -> Mmgks.solve(posed(frame), gamma * gamma, MOST_ITERATIONS, part), progress);
    }

    private static LpLq posed(Frame frame) {
        MeasuredRays rays = new MeasuredRays(List.of(frame));
        return LpLq.of(rays, rays.data(), 2, Operator.IDENTITY, 2);
    }
}
