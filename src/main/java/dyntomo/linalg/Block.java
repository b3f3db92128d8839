package dyntomo.linalg;

import org.ejml.data.DMatrixRMaj;

/** A rectangle of a row-major matrix, perhaps transposed. It shares the matrix's numbers. */
public record Block(double[] data, int offset, int stride, int rows, int columns, boolean isTransposed) {
    public static Block of(DMatrixRMaj matrix) {
        return of(matrix.data, matrix.numRows, matrix.numCols);
    }

    public static Block of(double[] data, int rows, int columns) {
        return new Block(data, 0, columns, rows, columns, false);
    }

    public static Block transposeOf(DMatrixRMaj matrix) {
        return of(matrix).transposed();
    }

    public Block transposed() {
        return new Block(data, offset, stride, columns, rows, !isTransposed);
    }

    /** The rows from one index up to, but not including, another. */
    public Block rows(int from, int to) {
        return new Block(data, index(from, 0), stride, to - from, columns, isTransposed);
    }

    /** The columns from one index up to, but not including, another. */
    public Block columns(int from, int to) {
        return new Block(data, index(0, from), stride, rows, to - from, isTransposed);
    }

    public double get(int row, int column) {
        return data[index(row, column)];
    }

    /** A new matrix with this block's numbers. */
    public DMatrixRMaj copy() {
        DMatrixRMaj copy = new DMatrixRMaj(rows, columns);
        for (int row = 0; row < rows; row++) {
            copyRow(row, copy.data, row * columns);
        }
        return copy;
    }

    void copyRow(int row, double[] target, int start) {
        int first = index(row, 0);
        if (isTransposed) {
            for (int column = 0; column < columns; column++) {
                target[start + column] = data[first + column * stride];
            }
        } else {
            System.arraycopy(data, first, target, start, columns);
        }
    }

    int index(int row, int column) {
        return offset + (isTransposed ? column * stride + row : row * stride + column);
    }
}
