package dyntomo.solver;

import java.util.stream.IntStream;

/**
 * Half the squared distance of one channel from a target.
 *
 * @param limit beyond this distance an entry pulls no harder, as in P. Huber, "Robust estimation of a location
 *     parameter" (1964)
 */
public record Squares(float[] target, float limit) implements Penalty {
    public Squares(float[] target) {
        this(target, Float.POSITIVE_INFINITY);
    }

    @Override
    public double value(float[][] channels) {
        return IntStream.range(0, target.length)
                .mapToDouble(entry -> Math.abs((double) channels[0][entry] - target[entry]))
                .map(miss -> miss <= limit ? miss * miss / 2 : limit * (miss - limit / 2.0))
                .sum();
    }

    @Override
    public double steepness() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void step(float[][] channels, float[][] duals, DualStep sigma) {
        step(channels[0], target, duals[0], sigma.eachRowSum(target.length), 1 / sigma.scale(), limit);
    }

    private static void step(
            float[] values, float[] target, float[] duals, float[] rowSums, float perScale, float limit) {
        for (int i = 0; i < duals.length; i++) {
            // (y + sigma (K x - target)) / (1 + sigma)
            float old = duals[i];
            float free = old + (values[i] - target[i] - old) / (1 + perScale * rowSums[i]);
            duals[i] = DualStep.relaxed(old, Math.max(-limit, Math.min(limit, free)));
        }
    }
}
