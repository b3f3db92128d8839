package dyntomo.variational;

import dyntomo.motion.FrameDifference;
import dyntomo.raster.Scratch;
import java.util.Arrays;

/** The dual variables that tie one frame to the next in {@link TotalVariation}. */
final class Link {
    private static final Scratch SCRATCH = new Scratch(1);

    private final float[] duals;
    private final FrameDifference motion;

    /** Takes the array of dual variables. */
    Link(float[] duals, FrameDifference motion) {
        this.duals = duals;
        this.motion = motion;
    }

    Link copy() {
        return along(motion);
    }

    /** A copy with another motion. */
    Link along(FrameDifference other) {
        return new Link(duals.clone(), other);
    }

    /** Adds this link's part of the gradient of the frame after it (side 1) or before it (side -1). */
    void addGradient(int side, float[] gradient) {
        motion.addTransposed(duals, side, gradient);
    }

    /** Adds the sum of each pixel's weights, on one side. */
    void addCoverage(int side, float[] coverage) {
        float[] signs = new float[duals.length];
        Arrays.fill(signs, side);
        motion.addTransposed(signs, side, coverage);
    }

    void step(float[] before, float[] after, float step, float weight) {
        float[] change = SCRATCH.planes(duals.length)[0];
        motion.apply(before, after, change);
        ascend(duals, change, step, weight);
    }

    /** Two short loops, as the JIT does not always vectorise them as one. */
    private static void ascend(float[] duals, float[] change, float step, float limit) {
        clamp(duals, change, step, limit);
        relax(duals, change);
    }

    private static void clamp(float[] duals, float[] change, float step, float limit) {
        for (int i = 0; i < duals.length; i++) {
            float free = duals[i] + step * change[i];
            change[i] = 0.5f * (Math.abs(free + limit) - Math.abs(free - limit));
        }
    }

    private static void relax(float[] duals, float[] targets) {
        for (int i = 0; i < duals.length; i++) {
            float old = duals[i];
            duals[i] = old + Steps.RELAXATION * (targets[i] - old) + Steps.FLUSH - Steps.FLUSH;
        }
    }
}
