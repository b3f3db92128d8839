package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A sparse matrix in a file.
 *
 * @param entries lists the entries each time that it is called
 */
public record SparseArray(int rows, int columns, Consumer<SparseArray.Visitor> entries) {
    /** Receives one entry, which lies within the matrix. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int row, int column, double value);
    }

    /** A matrix as MATLAB stores it, in three lists: each entry's row, where each column starts, and the values. */
    static SparseArray byColumns(Path file, int rows, int columns, Supplier<List<NumberArray>> lists) {
        return new SparseArray(rows, columns, visitor -> {
            List<NumberArray> parts = lists.get();
            long stored = Math.min(parts.get(0).size(), parts.get(2).size());
            double[] starts = parts.get(1).all();
            if (starts.length <= columns) {
                throw Limits.cutShort(file);
            }
            Cursor rowOf = new Cursor(parts.get(0));
            Cursor values = new Cursor(parts.get(2));
            for (int column = 0; column < columns; column++) {
                if (!(starts[column] >= 0 && starts[column] <= starts[column + 1] && starts[column + 1] <= stored)) {
                    throw Limits.cutShort(file);
                }
                for (int entry = (int) starts[column]; entry < starts[column + 1]; entry++) {
                    visitor.visit((int) rowOf.at(entry), column, values.at(entry));
                }
            }
        });
    }

    /** Goes forward through a list, and holds one tile of it. */
    private static final class Cursor {
        private final NumberArray list;
        private double[] tile = new double[0];
        private int start;

        Cursor(NumberArray list) {
            this.list = list;
        }

        double at(int index) {
            if (index - start >= tile.length) {
                boolean flat = list.rank() == 1;
                start = flat ? index - index % list.tile()[0] : 0;
                tile = flat ? list.tiles().apply(new int[] {start}) : list.all();
            }
            return tile[index - start];
        }
    }

    public void forEach(Visitor visitor) {
        entries.accept((row, column, value) -> {
            if (row < 0 || row >= rows || column >= columns) {
                throw new BadInputException(
                        "The system matrix is damaged: it has entries outside itself. Save it again.");
            }
            visitor.visit(row, column, value);
        });
    }
}
