package dyntomo.motion;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses a flow method by how well it predicts pixels that it was not fitted to. Judged on the others, the method
 * that follows noise more closely would win. The pixels are not cut out, since the edges of such holes mislead the
 * sharper method more.
 */
public final class FlowTrial {
    /** So many pairs are tried: those that change most, since a jump may happen only once. */
    private static final int PAIRS = 4;

    /** Squares of this side are hidden, one in three along each axis. */
    private static final int SQUARE = 4;

    /** Hidden pixels still leak through the blur, which flatters the sharper method. So it must be clearly better. */
    private static final double CLEARLY_BETTER = 0.75;

    private record Errors(double quick, double large) {}

    private FlowTrial() {}

    /**
     * The quick method, unless large displacements fit clearly better. Both errors are reported, in units of the
     * typical slope. MMGKS is not tried: it would take most of the time, and is seldom the best.
     */
    public static FlowMethod winner(Hyperstack series, Report report, Progress progress) {
        int pairs = MotionField.shapeFor(series.shape()).planes();
        List<Double> changes = Threads.map(pairs, plane -> {
            progress.update("Choosing the method", 0);
            return change(
                    series.plane(plane), series.plane(plane + series.shape().rows()));
        });
        int[] planes = Vectors.descending(pairs, changes::get);
        int count = Math.min(PAIRS, pairs);
        List<Errors> errors = Threads.map(count, trial -> errors(series, planes[trial], progress.step(trial, count)));
        double quick = errors.stream().mapToDouble(Errors::quick).average().orElseThrow();
        double large = errors.stream().mapToDouble(Errors::large).average().orElseThrow();
        report.measure("error_quick", quick);
        report.measure("error_large_displacement", large);
        return large < CLEARLY_BETTER * quick ? FlowMethod.LARGE_DISPLACEMENT : FlowMethod.QUICK;
    }

    private static double change(float[] before, float[] after) {
        return IntStream.range(0, before.length)
                .mapToDouble(pixel -> Math.abs(after[pixel] - before[pixel]))
                .filter(Double::isFinite)
                .sum();
    }

    /** For each method, the mean size of after(p + v(p)) - before(p) at the hidden pixels. */
    private static Errors errors(Hyperstack series, int plane, Progress progress) {
        int width = series.shape().width();
        ImagePair pair = ImagePair.of(
                series.plane(plane), series.plane(plane + series.shape().rows()), width);
        int[] hidden = IntStream.range(0, pair.before().length)
                .filter(pixel -> pixel % width / SQUARE % 3 == 1 && pixel / width / SQUARE % 3 == 1)
                .toArray();
        ImagePair shown = pair.without(hidden);
        ToDoubleFunction<Flow> error = flow -> {
            float[] squares = pair.mismatch(flow, 0);
            return Arrays.stream(hidden)
                    .mapToDouble(pixel -> Math.sqrt(squares[pixel]))
                    .average()
                    .orElse(0);
        };
        return new Errors(
                error.applyAsDouble(FlowMethod.QUICK.between(shown, progress.part(0, 0.1))),
                error.applyAsDouble(FlowMethod.LARGE_DISPLACEMENT.between(shown, progress.part(0.1, 1))));
    }
}
