package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.raster.Slopes;
import java.util.List;

/**
 * Variational flow guided by descriptor matches, after T. Brox and J. Malik, "Large displacement optical flow:
 * descriptor matching in variational motion estimation", IEEE TPAMI 33 (2011). From coarse to fine it minimises
 *
 * <pre>Psi(brightness change) + gamma Psi(gradient change) + alpha Psi(grad v) + beta Psi(v - match)</pre>
 *
 * <p>where Psi(z) = sqrt(|z|^2 + epsilon^2). Unlike the paper, it first solves without matches, and takes the guided
 * flow only where that fits clearly better. So a false match cannot spoil motion that was already explained.
 */
public final class LargeDisplacementFlow implements FlowEstimator {
    /** The ratio of the sides of neighbouring levels. */
    private static final double RATIO = 0.7;

    /** Gamma. */
    private static final float GRADIENT_WEIGHT = 1;

    /** Alpha grows from a floor with the mean size of the change that the flow leaves unexplained. */
    private static final double LEAST_SMOOTHNESS = 0.5;

    private static final double SMOOTHNESS_PER_MISFIT = 4;

    /** Beta, as a multiple of alpha. It is not thinned on coarse levels, so that matches rule there. */
    private static final float MATCH_WEIGHT = 8;

    /** Epsilon, for changes and matches in pixels, and for the flow's gradient. */
    private static final float ROUNDING = 0.1f;

    private static final float GRADIENT_ROUNDING = 0.03f;

    private static final int WARPS = 2;
    private static final int REWEIGHTINGS = 2;
    private static final int SWEEPS = 8;

    private final Progress progress;

    public LargeDisplacementFlow() {
        this(Progress.NONE);
    }

    /** An estimator that reports its way through a pair, and so can be cancelled within one. */
    LargeDisplacementFlow(Progress progress) {
        this.progress = progress;
    }

    @Override
    public Flow between(float[] before, float[] after, int width) {
        return between(ImagePair.of(before, after, width));
    }

    Flow between(ImagePair pair) {
        List<ImagePair> levels = pair.pyramid(RATIO);
        Flow plain = coarseToFine(levels, List.of(), progress.step(0, 3));
        List<Match> matches = Matches.missedBy(plain, pair, progress.step(1, 3));
        if (matches.isEmpty()) {
            return plain;
        }
        Flow guided = coarseToFine(levels, matches, progress.step(2, 3));
        Matches.adopt(matches, guided, plain, pair);
        refine(plain, pair, List.of(), pair);
        return plain;
    }

    private static Flow coarseToFine(List<ImagePair> levels, List<Match> matches, Progress progress) {
        ImagePair finest = levels.get(levels.size() - 1);
        Flow flow = Flow.still(1, 1);
        for (ImagePair level : levels) {
            progress.update("Estimating motion", (double) flow.right().length / finest.before().length);
            flow = flow.resized(level.width(), level.height());
            refine(flow, level, matches, finest);
        }
        return flow;
    }

    /** Each Psi is bounded by a square whose weight is 1 / Psi at the flow so far. */
    private static void refine(Flow flow, ImagePair pair, List<Match> matches, ImagePair finest) {
        // Noise averages out on a coarse level, whose misfit is mostly motion yet to be found.
        double share = (double) pair.before().length / finest.before().length;
        Slopes from = Slopes.of(pair.before(), pair.width());
        Slopes to = Slopes.of(pair.after(), pair.width());
        for (int warp = 0; warp < WARPS; warp++) {
            float[] trust = pair.trust(flow);
            Constancy brightness = Constancy.of(pair.before(), pair.after(), flow, trust);
            Constancy rightSlope = Constancy.of(from.right(), to.right(), flow, trust);
            Constancy downSlope = Constancy.of(from.down(), to.down(), flow, trust);
            float smoothness =
                    (float) (LEAST_SMOOTHNESS + SMOOTHNESS_PER_MISFIT * Math.sqrt(share) * brightness.absoluteMisfit());
            for (int round = 0; round < REWEIGHTINGS; round++) {
                FlowEquations equations = new FlowEquations(flow);
                for (int pixel = 0; pixel < trust.length; pixel++) {
                    equations.demand(pixel, 1 / psi(brightness.residual(flow, pixel), 0), brightness);
                    float weight =
                            GRADIENT_WEIGHT / psi(rightSlope.residual(flow, pixel), downSlope.residual(flow, pixel));
                    equations.demand(pixel, weight, rightSlope);
                    equations.demand(pixel, weight, downSlope);
                }
                equations.smooth(smoothness, GRADIENT_ROUNDING);
                for (Match match : matches) {
                    addMatch(equations, flow, match, finest, MATCH_WEIGHT * smoothness);
                }
                equations.relax(SWEEPS);
            }
        }
    }

    private static void addMatch(FlowEquations equations, Flow flow, Match match, ImagePair finest, float weight) {
        float across = (float) flow.width() / finest.width();
        float along = (float) flow.height() / finest.height();
        int row = (int) ((match.row() + 0.5f) * along);
        int column = (int) ((match.column() + 0.5f) * across);
        int pixel = row * flow.width() + column;
        float right = across * match.right();
        float down = along * match.down();
        equations.pull(pixel, weight / psi(flow.right()[pixel] - right, flow.down()[pixel] - down), right, down);
    }

    private static float psi(float first, float second) {
        return (float) Math.sqrt(first * first + second * second + ROUNDING * ROUNDING);
    }
}
