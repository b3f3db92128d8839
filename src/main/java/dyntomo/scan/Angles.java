package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Require;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The view angles of a scan in degrees: one row that serves every frame, or a row for each frame. */
public final class Angles {
    /** The most angles in a scan. */
    public static final int MOST = 10_000_000;

    private final double[][] rows;

    /** Rows may differ in length. A frame's views past the end of its row were not measured. */
    public Angles(double[]... rows) {
        this.rows = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
        if (views() == 0) {
            throw new BadInputException("There are no angles. Give at least one.");
        }
        for (int row = 0; row < rows.length; row++) {
            if (!Arrays.stream(rows[row]).allMatch(Double::isFinite)) {
                throw new BadInputException("One of the angles in row " + (row + 1) + " is not a number. Correct it.");
            }
        }
    }

    /** Views spread evenly over a span, all turned by the same step from each frame to the next. */
    public static Angles turning(int views, int frames, double span, double step) {
        requireCount(views, frames);
        double[][] rows = new double[frames][views];
        for (int frame = 0; frame < frames; frame++) {
            double turn = frame * step;
            Arrays.setAll(rows[frame], view -> turn + view * span / views);
        }
        return new Angles(rows);
    }

    /** Evenly spread views, turned by the golden section of their gap, so that any run of frames covers the span. */
    public static Angles golden(int views, int frames, double span) {
        return turning(views, frames, span, span / views * Numbers.GOLDEN_SECTION);
    }

    /** Refuses a schedule past the limit. */
    public static void requireCount(int views, int frames) {
        Require.within("views", views, 1, MOST);
        Require.within("frames", frames, 1, MOST);
        Require.within("views x frames", (double) views * frames, 1, MOST);
    }

    /** The number of rows: 1, or the number of frames. */
    public int rows() {
        return rows.length;
    }

    /** The most views in a frame. */
    public int views() {
        return Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
    }

    public double[] ofFrame(int frame) {
        return rows[rows.length == 1 ? 0 : frame].clone();
    }

    /** Each angle after a change, such as one of unit. */
    public Angles map(DoubleUnaryOperator change) {
        return new Angles(Arrays.stream(rows)
                .map(row -> Arrays.stream(row).map(change).toArray())
                .toArray(double[][]::new));
    }

    /** The distance between the smallest angle and the largest. */
    public double range() {
        DoubleSummaryStatistics all =
                Arrays.stream(rows).flatMapToDouble(Arrays::stream).summaryStatistics();
        return all.getMax() - all.getMin();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Angles angles && Arrays.deepEquals(rows, angles.rows);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(rows);
    }

    /** A line for each row, with commas between the angles. */
    @Override
    public String toString() {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Numbers::text).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
    }
}
