package dyntomo.variational;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.base.Threads;
import dyntomo.linalg.CrossValidation;
import dyntomo.linalg.LpLq;
import dyntomo.linalg.Mmgks;
import dyntomo.linalg.Operator;
import dyntomo.motion.Flow;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.scan.Movie;
import dyntomo.solver.MidwayDifference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves for all frames of a detector row together, by minimising |H x - y|^2 / 2 + weight |L x|_1. These are the
 * baselines in section 5 of A. Keating and M. Pasha, "A scalable sequential framework for dynamic inverse problems via
 * model parameter estimation" (2026).
 */
public final class AllAtOnce {
    /** The weight is chosen on so many frames. */
    private static final int EXCERPT_FRAMES = 6;

    /** The motion is taken to be the same over this share of the image's width. */
    private static final double MOTION_WINDOW = 1.0 / 32;

    /** The most entries in one of the solver's arrays. */
    private static final double LONGEST = 2e9;

    private final Problem problem;
    private final Penalty penalty;
    private final int iterations;

    /** What L measures. */
    public enum Penalty {
        /** The pixels: the paper's AAO. */
        L1,
        /** Their differences in space and in time: AAO-ST. */
        TV,
        /** Their differences in space, and in time along the estimated motion: AAO-OF. */
        FLOW
    }

    /** Refuses a job that cannot run, before any work is spent on it. */
    public AllAtOnce(Problem problem, Penalty penalty, int iterations) {
        Require.within("iterations", iterations, 1, 1_000_000);
        double unknowns = (double) problem.grid().pixels() * problem.frames();
        double rays = (double) problem.sinograms().shape().planeSize() * problem.frames();
        double penalties = penalty == Penalty.L1 ? unknowns : Differences.PLANES * unknowns;
        double operators = 40 * rays + (penalty == Penalty.FLOW ? 64 * unknowns : 0);
        Memory.require(
                Mmgks.bytes(unknowns, rays, penalties) + operators + Float.BYTES * unknowns,
                "size, or the number of frames");
        if (Math.max(rays, penalties) > LONGEST) {
            throw new BadInputException("The frames do not fit in one system. Lower size, or the number of frames.");
        }
        this.problem = problem;
        this.penalty = penalty;
        this.iterations = iterations;
    }

    /** The weight that generalised cross-validation picks on an excerpt. */
    public double chooseWeight(Progress progress) {
        return CrossValidation.weight(posed(Excerpt.of(problem, EXCERPT_FRAMES).frames()), iterations, progress);
    }

    public Movie solve(double weight, Progress progress) {
        Require.within("weight", weight, 1e-30, 1e30);
        Movie movie = Movie.ofAnySize(problem.resultShape());
        for (int row = 0; row < problem.rows(); row++) {
            float[] images =
                    Mmgks.solve(posed(problem.row(row)), weight, iterations, progress.step(row, problem.rows()));
            for (int frame = 0; frame < problem.frames(); frame++) {
                movie.setPlane(movie.shape().plane(row, frame), image(images, frame));
            }
        }
        return movie;
    }

    private LpLq posed(List<Frame> frames) {
        MeasuredRays rays = new MeasuredRays(frames);
        int size = problem.grid().size();
        Operator still = new Differences(size, frames.size(), List.of());
        return switch (penalty) {
            case L1 -> LpLq.of(rays, rays.data(), 2, Operator.IDENTITY, 1);
            case TV -> LpLq.of(rays, rays.data(), 2, still, 1);
            case FLOW -> new LpLq(rays, rays.data(), 2, images -> alongMotion(images, frames.size()), 1);
        };
    }

    private Operator alongMotion(float[] images, int frames) {
        int size = problem.grid().size();
        List<Flow> flows = new LucasKanade(Math.max(2, MOTION_WINDOW * size))
                .estimate(
                        IntStream.range(0, frames)
                                .mapToObj(frame -> image(images, frame))
                                .toList(),
                        size);
        return new Differences(
                size, frames, Threads.map(flows.size(), pair -> new MidwayDifference(flows.get(pair), 0)));
    }

    private float[] image(float[] images, int frame) {
        int pixels = problem.grid().pixels();
        return Arrays.copyOfRange(images, frame * pixels, (frame + 1) * pixels);
    }
}
