package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import dyntomo.scan.Angles;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Angles as they were written, before they are dealt out to a scan's frames.
 *
 * @param unit the unit that was stated with them
 * @param numbered whether they are one list, each of whose lines had a running number
 */
record AngleRows(List<double[]> rows, Optional<AngleScale> unit, boolean numbered) {
    /** The angles of rows that turn as one may differ by so much from those of the row before, as they are rounded. */
    private static final double ROUNDING = 1.01;

    int count() {
        return rows.stream().mapToInt(row -> row.length).sum();
    }

    /** The angles as a row for each frame, one list for all frames or one list through them, if they fit so. */
    Optional<Angles> arranged(@Nullable Integer views, @Nullable Integer frames) {
        Require.within("the number of angles", count(), 1, Angles.MOST);
        double[] all = rows.stream().flatMapToDouble(Arrays::stream).toArray();
        if (rows.size() > 1 && all.length > rows.size()) {
            Angles table = new Angles(rows.toArray(double[][]::new));
            boolean fits = (views == null || views == table.views()) && (frames == null || frames == table.rows());
            return fits ? Optional.of(table) : Optional.empty();
        }
        if (views == null || views == all.length) {
            return Optional.of(new Angles(all));
        }
        if (all.length % views != 0 || (frames != null && frames != all.length / views)) {
            return Optional.empty();
        }
        double[][] table = new double[all.length / views][];
        Arrays.setAll(table, frame -> Arrays.copyOfRange(all, frame * views, (frame + 1) * views));
        return Optional.of(new Angles(table));
    }

    AngleRows withoutLastRow() {
        return new AngleRows(rows.subList(0, rows.size() - 1), unit, numbered);
    }

    AngleRows withoutFirstColumn() {
        return new AngleRows(
                rows.stream()
                        .map(row -> Arrays.copyOfRange(row, Math.min(1, row.length), row.length))
                        .toList(),
                unit,
                false);
    }

    /** Whether every row is the first one, turned: the mark of a table with a row a frame. */
    boolean turnsAsOne() {
        double[] first = rows.get(0);
        if (first.length < 2 || (first.length == 2 && Math.abs(first[1] - first[0]) <= 1)) {
            return false;
        }
        double slack = Math.min(ROUNDING, 0.1 * Math.abs(first[1] - first[0]));
        return rows.stream()
                .allMatch(row -> IntStream.range(1, Math.min(row.length, first.length))
                        .allMatch(view ->
                                Math.abs(Math.IEEEremainder(row[view] - row[0] - (first[view] - first[0]), 180))
                                        <= slack));
    }

    BadInputException mismatch(@Nullable Integer views, @Nullable Integer frames) {
        String wanted = views == null
                ? frames + " frames"
                : frames == null
                        ? views + " views a frame"
                        : frames + " frames of " + views + " views, " + (long) frames * views + " in all";
        return new BadInputException("There are " + count() + " angles in " + rows.size() + " rows, but the scan has "
                + wanted + ". Give a row for each frame, one list for all frames, or one list through all frames.");
    }
}
