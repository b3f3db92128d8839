package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import java.util.function.Consumer;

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
