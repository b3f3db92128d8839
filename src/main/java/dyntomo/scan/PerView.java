package dyntomo.scan;

import dyntomo.base.Numbers;
import dyntomo.base.Values;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A number for each view: one row that serves every frame, or a row for each frame. */
public record PerView(double[][] rows) {
    public PerView {
        rows = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }

    /** Reads rows as {@link #toString} writes them. */
    public static PerView parse(String key, String text) {
        return new PerView(Arrays.stream(text.split(";", -1))
                .map(row -> row.isEmpty()
                        ? new double[0]
                        : Arrays.stream(row.split(",", -1))
                                .mapToDouble(number -> Values.number(key, number))
                                .toArray())
                .toArray(double[][]::new));
    }

    public double[] ofFrame(int frame) {
        return rows[rows.length == 1 ? 0 : frame].clone();
    }

    /** Whether there is one number for each angle of a scan of so many frames. */
    public boolean fits(Angles angles, int frames) {
        return (rows.length == 1 || rows.length == frames)
                && IntStream.range(0, frames).allMatch(frame -> ofFrame(frame).length == angles.ofFrame(frame).length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PerView values && Arrays.deepEquals(rows, values.rows);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(rows);
    }

    /** With commas between the views, and semicolons between the frames. */
    @Override
    public String toString() {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Numbers::text).collect(Collectors.joining(",")))
                .collect(Collectors.joining(";"));
    }
}
