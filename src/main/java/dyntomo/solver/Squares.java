package dyntomo.solver;

import java.util.stream.IntStream;

/** Half the squared distance of one channel from a target. */
public record Squares(float[] target) implements Penalty {
    @Override
    public double value(float[][] channels) {
        return IntStream.range(0, target.length)
                .mapToDouble(entry -> Math.pow((double) channels[0][entry] - target[entry], 2) / 2)
                .sum();
    }

    @Override
    public double steepness() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void step(float[][] channels, float[][] duals, DualStep sigma) {
        step(channels[0], target, duals[0], sigma.eachRowSum(target.length), 1 / sigma.scale());
    }

    private static void step(float[] values, float[] target, float[] duals, float[] rowSums, float perScale) {
        for (int i = 0; i < duals.length; i++) {
            // (y + sigma (K x - target)) / (1 + sigma)
            float old = duals[i];
            duals[i] = DualStep.relaxed(old, old + (values[i] - target[i] - old) / (1 + perScale * rowSums[i]));
        }
    }
}
