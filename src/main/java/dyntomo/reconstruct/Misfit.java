package dyntomo.reconstruct;

import dyntomo.base.Threads;
import dyntomo.projector.Frame;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How badly a result explains its worst step of time. Residuals are averaged over runs of bins first, which takes out
 * most of the noise and of the pixels' own error, and leaves what a wrong model of change does.
 */
final class Misfit {
    private static final int RUNS = 16;

    private Misfit() {}

    /** The rays of each step and slice, of slices that stand still. */
    static List<float[][]> projections(List<List<Frame>> steps, List<float[]> slices) {
        return Threads.map(
                steps.size(), step -> steps.get(step).get(0).projector().projectEach(slices));
    }

    static double worst(List<List<Frame>> steps, List<float[][]> predicted) {
        return IntStream.range(0, steps.size())
                .mapToDouble(step -> of(steps.get(step), predicted.get(step)))
                .max()
                .orElse(0);
    }

    private static double of(List<Frame> slices, float[][] predicted) {
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (int slice = 0; slice < slices.size(); slice++) {
            Frame frame = slices.get(slice);
            double[] residual = frame.whitened(frame.minus(predicted[slice]));
            int run = Math.max(1, frame.projector().binCount() / RUNS);
            for (int first = 0; first + run <= residual.length; first += run) {
                if (frame.isMeasured(first)) {
                    squares.accept(
                            Math.pow(Arrays.stream(residual, first, first + run).sum() / run, 2));
                }
            }
        }
        return Math.sqrt(squares.getAverage());
    }
}
