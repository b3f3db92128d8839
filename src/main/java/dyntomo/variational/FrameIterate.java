package dyntomo.variational;

import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.raster.Sampler;
import dyntomo.raster.Scratch;
import java.util.Arrays;
import java.util.function.Consumer;

/** One frame of {@link TotalVariation}. The loops read all arrays at one index, which the JIT vectorises. */
final class FrameIterate {
    private static final Scratch SCRATCH = new Scratch(3);

    private final Frame frame;
    private final int width;
    private final float[] rayLengths;

    /** The sum of each pixel's weights in the measured rays. */
    private final float[] coverage;

    private final double meanCoverage;

    private final float[] image;
    private final float[] ahead;
    private final float[] imageSteps;
    private final float[] rayDuals;
    private final float[] acrossDuals;
    private final float[] downDuals;

    FrameIterate(Frame frame, int width) {
        this.frame = frame;
        this.width = width;
        rayLengths = frame.rayLengths();
        rayDuals = new float[rayLengths.length];
        for (int ray = 0; ray < rayLengths.length; ray++) {
            rayLengths[ray] = frame.isMeasured(ray) ? rayLengths[ray] : 0;
            rayDuals[ray] = rayLengths[ray] > 0 ? 1 : 0;
        }
        coverage = frame.projector().backProject(rayDuals);
        meanCoverage = Arrays.stream(Vectors.toDoubles(coverage)).sum() / coverage.length;
        Arrays.fill(rayDuals, 0);
        image = new float[coverage.length];
        ahead = new float[image.length];
        imageSteps = new float[image.length];
        acrossDuals = new float[image.length];
        downDuals = new float[image.length];
    }

    /** A copy that goes on by itself. */
    FrameIterate(FrameIterate other) {
        frame = other.frame;
        width = other.width;
        rayLengths = other.rayLengths;
        coverage = other.coverage;
        meanCoverage = other.meanCoverage;
        image = other.image.clone();
        ahead = other.ahead.clone();
        imageSteps = other.imageSteps.clone();
        rayDuals = other.rayDuals.clone();
        acrossDuals = other.acrossDuals.clone();
        downDuals = other.downDuals.clone();
    }

    /** The current image, as a new array. */
    float[] image() {
        float[] clipped = new float[image.length];
        for (int pixel = 0; pixel < clipped.length; pixel++) {
            clipped[pixel] = 0.5f * (image[pixel] + Math.abs(image[pixel]));
        }
        return clipped;
    }

    /** The extrapolated image, on which the dual variables step. */
    float[] ahead() {
        return ahead;
    }

    void startFrom(float[] start) {
        System.arraycopy(start, 0, image, 0, image.length);
        System.arraycopy(start, 0, ahead, 0, image.length);
    }

    double meanCoverage() {
        return meanCoverage;
    }

    /** The value of the flat image that gives measurements as large as this frame's. */
    double flatValue() {
        double[] lengths = Vectors.toDoubles(rayLengths);
        return meanCoverage > 0 ? Math.sqrt(frame.energy() / Vectors.dot(lengths, lengths)) : 0;
    }

    /** Takes the sum of each pixel's weights in the differences through time. */
    void setSteps(Steps steps, float[] timeCoverage) {
        float balance = steps.balance();
        float gain = steps.gain();
        for (int pixel = 0; pixel < image.length; pixel++) {
            imageSteps[pixel] = balance / (coverage[pixel] + gain * (4 + timeCoverage[pixel]));
        }
    }

    /** Steps the image and this frame's dual variables. The links add their part of the gradient. */
    void step(Steps steps, Weights weights, Consumer<float[]> links) {
        float[][] scratch = SCRATCH.planes(image.length);
        float[] gradient = scratch[0];
        float[] beside = scratch[1];
        float[] below = scratch[2];
        frame.projector().backProject(rayDuals, gradient);
        links.accept(gradient);
        // The duals of the last column and the last row stay zero, so nothing wraps round.
        Sampler.shifted(acrossDuals, 1, beside);
        Sampler.shifted(downDuals, width, below);
        addDivergence(gradient, beside, below, acrossDuals, downDuals);
        descend(image, ahead, gradient, imageSteps);

        System.arraycopy(ahead, 1, beside, 0, image.length - 1);
        for (int last = width - 1; last < image.length; last += width) {
            beside[last] = ahead[last];
        }
        System.arraycopy(ahead, width, below, 0, image.length - width);
        System.arraycopy(ahead, image.length - width, below, image.length - width, width);
        float keep = (float) (1 / (1 + steps.dual() * weights.softness() / weights.space()));
        float perWeight = (float) (1 / weights.space());
        ascend(beside, ahead, acrossDuals, steps.dual(), keep);
        ascend(below, ahead, downDuals, steps.dual(), keep);
        shrinkFactors(beside, below, gradient, perWeight);
        relax(acrossDuals, beside, gradient);
        relax(downDuals, below, gradient);
        stepRays(steps.balance());
    }

    private void stepRays(float balance) {
        float[] projected = frame.projector().project(ahead);
        float[] values = frame.values();
        for (int ray = 0; ray < projected.length; ray++) {
            if (rayLengths[ray] > 0) {
                float pull = projected[ray] - values[ray] - rayDuals[ray];
                rayDuals[ray] += Steps.RELAXATION * pull / (1 + balance * rayLengths[ray]);
            }
        }
    }

    private static void addDivergence(float[] gradient, float[] left, float[] above, float[] across, float[] down) {
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] += (left[i] - across[i]) + (above[i] - down[i]);
        }
    }

    private static void descend(float[] image, float[] ahead, float[] gradient, float[] steps) {
        for (int i = 0; i < image.length; i++) {
            float old = image[i];
            float free = old - steps[i] * gradient[i];
            float change = 0.5f * (free + Math.abs(free)) - old;
            ahead[i] = old + 2 * change;
            image[i] = old + Steps.RELAXATION * change + Steps.FLUSH - Steps.FLUSH;
        }
    }

    private static void ascend(float[] neighbours, float[] ahead, float[] duals, float step, float keep) {
        for (int i = 0; i < duals.length; i++) {
            neighbours[i] = keep * (duals[i] + step * (neighbours[i] - ahead[i]));
        }
    }

    /** What brings each pair of dual variables back into the disc whose radius is the weight. */
    private static void shrinkFactors(float[] across, float[] down, float[] factors, float perWeight) {
        for (int i = 0; i < factors.length; i++) {
            // The tiny term keeps the squares from being subnormal.
            float x = Math.abs(across[i] * perWeight) + 1e-10f;
            float y = Math.abs(down[i] * perWeight) + 1e-10f;
            float length = (float) Math.sqrt(x * x + y * y);
            factors[i] = 2 / (length + 1 + Math.abs(length - 1));
        }
    }

    private static void relax(float[] duals, float[] targets, float[] factors) {
        for (int i = 0; i < duals.length; i++) {
            duals[i] = duals[i] + Steps.RELAXATION * (targets[i] * factors[i] - duals[i]) + Steps.FLUSH - Steps.FLUSH;
        }
    }
}
