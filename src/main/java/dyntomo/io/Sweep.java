package dyntomo.io;

import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A run of numbers, and the signs that they are the angles of a scan. */
final class Sweep {
    private static final double HALF_TURN = 180;
    private static final double TURN = 360;

    /** Golden steps part a half or a whole turn by the golden section, or by it and up to so many whole parts. */
    private static final int TINY_GOLDEN = 16;

    private final double[] values;
    private final double least;
    private final double most;

    /** The usual distance from one value to the next. */
    private final double step;

    Sweep(double[] values) {
        this.values = values;
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        least = all.getMin();
        most = all.getMax();
        double[] sizes = steps().map(Math::abs).sorted().toArray();
        double median = sizes.length == 0 ? 0 : sizes[(sizes.length - 1) / 2];
        // Rounding errors cancel in the mean of the steps that are alike.
        step = Arrays.stream(sizes)
                .filter(size -> Math.abs(size - median) <= 0.25 * median)
                .average()
                .orElse(median);
    }

    private DoubleStream steps() {
        return IntStream.range(1, values.length).mapToDouble(index -> values[index] - values[index - 1]);
    }

    Sweep map(DoubleUnaryOperator change) {
        return new Sweep(Arrays.stream(values).map(change).toArray());
    }

    double first() {
        return values[0];
    }

    double range() {
        return most - least;
    }

    boolean isWhole() {
        return Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    }

    /** Whether the values are whole numbers that go up by one. */
    boolean counts() {
        return isWhole() && least >= 0 && steps().allMatch(change -> change == 1);
    }

    /** Whether they count things of which some are missing, or count frames or the views of each. */
    boolean countsRoughly() {
        return isWhole()
                && (values[0] == 0 || values[0] == 1)
                && least == values[0]
                && step <= 1
                && 2 * steps().filter(change -> change == 0 || change == 1).count() >= values.length - 1;
    }

    /** Whether the values never turn back, as those of a clock. */
    boolean isSteady() {
        return steps().allMatch(change -> change >= 0) || steps().allMatch(change -> change <= 0);
    }

    /** Whether a stage could have had these angles, in degrees: they start near 0, and neither leap nor stand. */
    boolean isPlausible() {
        return Math.min(Math.abs(least), Math.abs(most)) <= 2 * TURN && step < TURN && range() >= HALF_TURN / 18;
    }

    /** Whether the values, in degrees, cover a half or whole turn or several, or go by a golden step. */
    boolean makesTurns() {
        if (!isSteady()) {
            // The gaps at the ends of a few random angles are wide.
            double slack = Math.min(HALF_TURN / 2, HALF_TURN * (0.02 + 8.0 / values.length));
            boolean anchored = Math.abs(Math.IEEEremainder(least, HALF_TURN / 2)) <= slack;
            return anchored
                    && DoubleStream.of(1, 2)
                            .anyMatch(halves ->
                                    range() >= halves * (HALF_TURN - slack) && range() <= halves * HALF_TURN * 1.01);
        }
        return isGolden(step) || coversEvenly();
    }

    /** The last view is a step short of the end, at it, or a little past it. */
    private boolean coversEvenly() {
        double halves = Math.max(1, Math.rint((range() + step / 2) / HALF_TURN));
        double past = range() - halves * HALF_TURN;
        double slack = halves > 2 ? 0.1 * step : 0.1 * step + 0.005 * halves * HALF_TURN;
        return step > 0 && past >= -step - slack && past <= slack;
    }

    /** Whether a scan's views could end here, between a half and a whole turn. */
    boolean isShortScan() {
        return range() + step >= HALF_TURN && range() <= TURN;
    }

    private static boolean isGolden(double degrees) {
        return DoubleStream.of(HALF_TURN, TURN)
                .anyMatch(turn -> IntStream.rangeClosed(1, TINY_GOLDEN)
                        .anyMatch(parts -> Math.abs(degrees - turn / (parts + Numbers.GOLDEN_SECTION)) < 0.006));
    }

    /** Whether both hold the same angles, but for what a motor misses. */
    boolean agreesWith(Sweep other) {
        return values.length == other.values.length
                && IntStream.range(0, values.length)
                        .allMatch(index -> Math.abs(values[index] - other.values[index]) <= Math.min(0.5, step / 2));
    }

    /** Whether values that are called radians go past a turn, and make more sense as degrees. */
    boolean suggestsDegrees() {
        if (range() <= 2 * Math.PI) {
            return false;
        }
        boolean round = isNearWhole(100 * step, 1e-6);
        if (isWhole() || (round && makesTurns())) {
            return true;
        }
        double turned = Math.toDegrees(step);
        boolean chosenInRadians = isGolden(turned)
                || (turned < TURN && (isNearWhole(TURN / turned, 0.005) || isNearWhole(10 * turned, 0.002)));
        boolean wide = range() >= HALF_TURN / 4;
        return !chosenInRadians
                && wide
                && (step > Math.PI
                        || (round && step >= 0.25)
                        || (range() <= 1.01 * TURN && (step > 0.5 || makesTurns())));
    }

    private static boolean isNearWhole(double value, double slack) {
        return value >= 0.5 && Math.abs(value - Math.rint(value)) <= slack;
    }
}
