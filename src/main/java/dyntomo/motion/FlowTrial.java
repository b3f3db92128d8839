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
 * Chooses a flow method. The robust one is the most exact unless what it leaves unexplained is noise. The others are
 * then judged by how well they predict pixels that they were not fitted to, since the one that follows noise more
 * closely would win on the rest. The pixels are not cut out, as the edges of such holes mislead the sharper method
 * more. That test cannot judge the robust method, which rightly leaves unexplained what becomes covered.
 */
public final class FlowTrial {
    /** So many pairs are tried: those that change most, since a jump may happen only once. */
    private static final int PAIRS = 4;

    /** Squares of this side are hidden, one in three along each axis. */
    private static final int SQUARE = 4;

    /** Hidden pixels still leak through the blur, which flatters the sharper method. So it must be clearly better. */
    private static final double CLEARLY_BETTER = 0.75;

    private record Errors(double quick, double large, Leftover robust) {}

    private FlowTrial() {}

    /**
     * The robust method, or in noise the quick one unless large displacements fit clearly better. The errors are
     * reported in units of the typical slope. MMGKS is not tried: it is slow, and seldom the best.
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
        double quick = mean(errors, Errors::quick);
        double large = mean(errors, Errors::large);
        report.measure("error_quick", quick);
        report.measure("error_large_displacement", large);
        Leftover leftover = new Leftover(
                mean(errors, trial -> trial.robust().mean()),
                mean(errors, trial -> trial.robust().median()));
        report.measure("leftover_mean", leftover.mean());
        report.measure("leftover_median", leftover.median());
        if (!leftover.isNoise()) {
            return FlowMethod.ROBUST;
        }
        return large < CLEARLY_BETTER * quick ? FlowMethod.LARGE_DISPLACEMENT : FlowMethod.QUICK;
    }

    private static double mean(List<Errors> trials, ToDoubleFunction<Errors> figure) {
        return trials.stream().mapToDouble(figure).average().orElseThrow();
    }

    private static double change(float[] before, float[] after) {
        return IntStream.range(0, before.length)
                .mapToDouble(pixel -> Math.abs(after[pixel] - before[pixel]))
                .filter(Double::isFinite)
                .sum();
    }

    /** For the two that compete, the mean size of after(p + v(p)) - before(p) at the hidden pixels. */
    private static Errors errors(Hyperstack series, int plane, Progress progress) {
        int width = series.shape().width();
        float[] before = series.plane(plane);
        float[] after = series.plane(plane + series.shape().rows());
        ImagePair pair = ImagePair.of(before, after, width);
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
                error.applyAsDouble(new QuickFlow(progress.part(0, 0.05)).between(shown)),
                error.applyAsDouble(new LargeDisplacementFlow(progress.part(0.05, 0.5)).between(shown)),
                Leftover.of(before, after, width, progress.part(0.5, 1)));
    }
}
