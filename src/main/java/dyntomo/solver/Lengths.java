package dyntomo.solver;

import dyntomo.raster.Scratch;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A weight times the sum of the entries' lengths, each taken across the channels. Of one channel that is the l1 norm,
 * and of a gradient the total variation.
 *
 * @param softness lengths below this count as squares, as in P. Huber, "Robust estimation of a location parameter"
 *     (1964)
 */
public record Lengths(double weight, double softness) implements Penalty {
    private static final Scratch SCRATCH = new Scratch(1);

    /** Keeps squares from being subnormal. */
    private static final float TINY = 1e-10f;

    @Override
    public double value(float[][] channels) {
        return IntStream.range(0, channels[0].length)
                .mapToDouble(entry -> Math.sqrt(Arrays.stream(channels)
                        .mapToDouble(channel -> Math.pow(channel[entry], 2))
                        .sum()))
                .map(length -> weight * (length < softness ? length * length / (2 * softness) : length - softness / 2))
                .sum();
    }

    @Override
    public double steepness() {
        return weight;
    }

    @Override
    public void step(float[][] channels, float[][] duals, DualStep sigma) {
        float step = sigma.uniform();
        float keep = (float) (1 / (1 + step * softness / weight));
        if (channels.length == 1) {
            clamp(duals[0], channels[0], step, keep, (float) weight);
            relax(duals[0], channels[0]);
            return;
        }
        // What brings the dual variables of each entry back into the ball whose radius is the weight.
        float[] factors = SCRATCH.planes(duals[0].length)[0];
        float perWeight = (float) (keep / weight);
        int last = channels.length - 1;
        square(duals[0], channels[0], step, perWeight, factors);
        for (int channel = 1; channel < last; channel++) {
            addSquare(duals[channel], channels[channel], step, perWeight, factors);
        }
        shrink(duals[last], channels[last], step, perWeight, keep, factors);
        for (int channel = 0; channel < channels.length; channel++) {
            relax(duals[channel], channels[channel], factors);
        }
    }

    private static void clamp(float[] duals, float[] values, float step, float keep, float limit) {
        for (int i = 0; i < duals.length; i++) {
            float free = keep * (duals[i] + step * values[i]);
            values[i] = 0.5f * (Math.abs(free + limit) - Math.abs(free - limit));
        }
    }

    /** Leaves the free step in the values. */
    private static void square(float[] duals, float[] values, float step, float scale, float[] squares) {
        for (int i = 0; i < duals.length; i++) {
            float free = duals[i] + step * values[i];
            float size = Math.abs(free * scale) + TINY;
            values[i] = free;
            squares[i] = size * size;
        }
    }

    private static void addSquare(float[] duals, float[] values, float step, float scale, float[] squares) {
        for (int i = 0; i < duals.length; i++) {
            float free = duals[i] + step * values[i];
            float size = Math.abs(free * scale) + TINY;
            values[i] = free;
            squares[i] += size * size;
        }
    }

    /** Adds the last square, and turns each sum into keep / max(1, length). */
    private static void shrink(float[] duals, float[] values, float step, float scale, float keep, float[] squares) {
        float twice = 2 * keep;
        for (int i = 0; i < squares.length; i++) {
            float free = duals[i] + step * values[i];
            float size = Math.abs(free * scale) + TINY;
            float length = (float) Math.sqrt(squares[i] + size * size);
            values[i] = free;
            squares[i] = twice / (length + 1 + Math.abs(length - 1));
        }
    }

    private static void relax(float[] duals, float[] targets) {
        for (int i = 0; i < duals.length; i++) {
            duals[i] = DualStep.relaxed(duals[i], targets[i]);
        }
    }

    private static void relax(float[] duals, float[] targets, float[] factors) {
        for (int i = 0; i < duals.length; i++) {
            duals[i] = DualStep.relaxed(duals[i], targets[i] * factors[i]);
        }
    }
}
