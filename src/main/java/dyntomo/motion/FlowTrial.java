package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Chooses a flow method by how well it predicts pixels that it was not shown. Judged on the pixels that it saw, the
 * method that follows noise more closely would win.
 */
public final class FlowTrial {
    /** So many pairs are tried: those that change most, since a jump may happen only once. */
    private static final int PAIRS = 4;

    /** Squares of this side are hidden, one in three along each axis. */
    private static final int SQUARE = 4;

    private FlowTrial() {}

    /** The method with the least error. Each one's error is reported, in units of the typical slope. */
    public static FlowMethod winner(Hyperstack series, Report report, Progress progress) {
        int pairs = MotionField.shapeFor(series.shape()).planes();
        List<Double> changes = Threads.map(pairs, plane -> {
            progress.update("Choosing the method", 0);
            return change(
                    series.plane(plane), series.plane(plane + series.shape().rows()));
        });
        int[] planes = Vectors.descending(pairs, changes::get);
        int count = Math.min(PAIRS, pairs);
        FlowMethod[] methods = FlowMethod.values();
        List<Double> errors = Threads.map(
                methods.length * count,
                trial -> error(
                        series,
                        planes[trial % count],
                        methods[trial / count].estimator(progress.step(trial, methods.length * count))));
        double[] scores = new double[methods.length];
        for (int method = 0; method < methods.length; method++) {
            double error = errors.subList(method * count, (method + 1) * count).stream()
                            .reduce(0.0, Double::sum)
                    / count;
            report.measure("error_" + methods[method].name().toLowerCase(Locale.ROOT), error);
            scores[method] = -error;
        }
        return methods[Vectors.indexOfLargest(scores)];
    }

    private static double change(float[] before, float[] after) {
        return IntStream.range(0, before.length)
                .mapToDouble(pixel -> Math.abs(after[pixel] - before[pixel]))
                .filter(Double::isFinite)
                .sum();
    }

    /** The mean size of after(p + v(p)) - before(p) at the hidden pixels. */
    private static double error(Hyperstack series, int plane, FlowEstimator estimator) {
        int width = series.shape().width();
        float[] before = series.plane(plane);
        float[] after = series.plane(plane + series.shape().rows());
        int[] hidden = IntStream.range(0, before.length)
                .filter(pixel -> pixel % width / SQUARE % 3 == 1 && pixel / width / SQUARE % 3 == 1)
                .toArray();
        float[] shown = before.clone();
        for (int pixel : hidden) {
            shown[pixel] = Float.NaN;
        }
        Flow flow = estimator.between(shown, after, width);
        float[] squares = ImagePair.of(before, after, width).mismatch(flow, 0);
        return Arrays.stream(hidden)
                .mapToDouble(pixel -> Math.sqrt(squares[pixel]))
                .average()
                .orElse(0);
    }
}
