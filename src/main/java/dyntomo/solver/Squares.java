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
        float[] values = channels[0];
        float[] dual = duals[0];
        for (int i = 0; i < dual.length; i++) {
            // (y + sigma (K x - target)) / (1 + sigma)
            dual[i] = DualStep.relaxed(dual[i], dual[i] + (values[i] - target[i] - dual[i]) / (1 + sigma.inverse(i)));
        }
    }
}
