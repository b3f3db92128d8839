package dyntomo.measure;

import dyntomo.base.Require;
import dyntomo.scan.Angles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * How well runs of frames cover the directions. A view and its opposite count as one direction.
 *
 * @param largestGap the widest gap between directions in any run, in degrees
 * @param evenness 1 for evenly spread directions, and 1 / n if each is measured n times; the mean over the runs
 */
public record AngularCoverage(double largestGap, double evenness) {
    private static final int MOST_RUNS = 2000;

    public static AngularCoverage of(Angles angles, int run) {
        Require.within("run", run, 1, angles.rows());
        double largest = 0;
        DoubleSummaryStatistics evenness = new DoubleSummaryStatistics();
        for (int first = 0; first <= Math.min(MOST_RUNS, angles.rows() - run); first++) {
            double[] directions = IntStream.range(first, first + run)
                    .boxed()
                    .flatMapToDouble(frame -> Arrays.stream(angles.ofFrame(frame)))
                    .map(angle -> angle - 180 * Math.floor(angle / 180))
                    .sorted()
                    .toArray();
            double squares = 0;
            for (int index = 0; index < directions.length; index++) {
                double gap = (index + 1 < directions.length ? directions[index + 1] : directions[0] + 180)
                        - directions[index];
                largest = Math.max(largest, gap);
                squares += gap * gap;
            }
            evenness.accept(180 * 180 / (directions.length * squares));
        }
        return new AngularCoverage(largest, evenness.getAverage());
    }
}
