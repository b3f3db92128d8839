package dyntomo.base;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows of numbers under named columns. */
public final class Table {
    private final List<String> columns;
    private final List<double[]> rows = new ArrayList<>();

    public Table(String... columns) {
        this.columns = List.of(columns);
    }

    /** Reads what {@link #toString} wrote. */
    public static Table parse(String text) {
        List<String[]> lines = text.lines().map(line -> line.split(",", -1)).toList();
        Table table = new Table(lines.get(0));
        for (String[] cells : lines.subList(1, lines.size())) {
            table.add(Arrays.stream(cells).mapToDouble(Double::parseDouble).toArray());
        }
        return table;
    }

    /** The rows of tables that have the same columns, or nothing if there are no tables. */
    public static Optional<Table> joined(List<Table> tables) {
        return tables.stream().findFirst().map(first -> {
            Table all = new Table(first.columns.toArray(String[]::new));
            tables.forEach(table -> table.rows.forEach(all::add));
            return all;
        });
    }

    /** A copy with a number added to one column. */
    public Table plus(String name, double amount) {
        Table shifted = joined(List.of(this)).orElseThrow();
        shifted.rows.forEach(row -> row[columns.indexOf(name)] += amount);
        return shifted;
    }

    public void add(double... row) {
        if (row.length != columns.size()) {
            throw new IllegalArgumentException(row.length + " values for " + columns);
        }
        rows.add(row.clone());
    }

    /** A copy with one more column, which has a value for each row. */
    public Table with(String name, double[] values) {
        Table wider = new Table(Stream.concat(columns.stream(), Stream.of(name)).toArray(String[]::new));
        for (int index = 0; index < rows.size(); index++) {
            double[] row = Arrays.copyOf(rows.get(index), columns.size() + 1);
            row[columns.size()] = values[index];
            wider.add(row);
        }
        return wider;
    }

    public List<String> columns() {
        return columns;
    }

    public int rowCount() {
        return rows.size();
    }

    public double[] column(String name) {
        int index = columns.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("No column " + name + " among " + columns);
        }
        return rows.stream().mapToDouble(row -> row[index]).toArray();
    }

    /** The table as CSV with a header. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(String.join(",", columns)).append('\n');
        for (double[] row : rows) {
            text.append(Arrays.stream(row).mapToObj(Numbers::text).collect(Collectors.joining(",", "", "\n")));
        }
        return text.toString();
    }
}
