package dyntomo.motion;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.LpLq;
import dyntomo.linalg.Mmgks;
import java.util.Arrays;

/**
 * The flow s that minimises |V s + T|_2^2 / 2 + lambda |Theta s|_1, solved by {@link Mmgks}. It is motion model 1 of
 * A. Keating and M. Pasha, "A scalable sequential framework for dynamic inverse problems via model parameter
 * estimation" (2026). V s + T = 0 holds for motion of about a pixel, so it is posed again about the flow so far, from
 * coarse to fine.
 */
public final class MmgksFlow implements FlowEstimator {
    private static final int WARPS = 2;
    private static final int ITERATIONS = 16;

    /** The linear equation is not believed beyond so many pixels from the flow about which it was posed. */
    private static final double LONGEST_STEP = 1;

    /** Lambda grows with the variance that the flow leaves unexplained, as a posterior mode asks, from a floor. */
    private static final double WEIGHT_PER_MISFIT = 2;

    private static final double LEAST_WEIGHT = 0.1;

    private final Progress progress;

    public MmgksFlow() {
        this(Progress.NONE);
    }

    /** An estimator that reports its way through a pair, and so can be cancelled within one. */
    MmgksFlow(Progress progress) {
        this.progress = progress;
    }

    @Override
    public Flow between(float[] before, float[] after, int width) {
        return between(ImagePair.of(before, after, width));
    }

    Flow between(ImagePair pair) {
        Flow flow = Flow.still(1, 1);
        for (ImagePair level : pair.pyramid(0.5)) {
            flow = flow.resized(level.width(), level.height());
            double share = (double) level.before().length / pair.before().length;
            for (int warp = 0; warp < WARPS; warp++) {
                flow = refined(
                        level, flow, share, progress.part(share / 4, share).step(warp, WARPS));
            }
        }
        return flow;
    }

    /** A level with a small share of the pixels has as little of the noise. Its misfit is motion yet to be found. */
    private static Flow refined(ImagePair pair, Flow flow, double share, Progress progress) {
        Constancy brightness = Constancy.of(pair.before(), pair.after(), flow, pair.trust(flow));
        int pixels = flow.right().length;
        float[] start = Arrays.copyOf(flow.right(), 2 * pixels);
        System.arraycopy(flow.down(), 0, start, pixels, pixels);
        float[] motion = Mmgks.improve(
                LpLq.of(brightness, brightness.wanted(), 2, new FlowGradient(pair.width(), pair.height()), 1),
                start,
                LEAST_WEIGHT + WEIGHT_PER_MISFIT * share * brightness.misfit(),
                ITERATIONS,
                progress);
        for (int i = 0; i < motion.length; i++) {
            motion[i] = (float) Numbers.clamp(motion[i], start[i] - LONGEST_STEP, start[i] + LONGEST_STEP);
        }
        return new Flow(pair.width(), Arrays.copyOf(motion, pixels), Arrays.copyOfRange(motion, pixels, 2 * pixels));
    }
}
