package dyntomo.io.tree;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A variable or field of a MATLAB 5 file. Cells, objects and function handles show as empty entries. */
record Mat5Entry(Path file, Array value, String path) implements Entry {
    @Override
    public Object identity() {
        return path;
    }

    @Override
    public List<String> names() {
        return value instanceof Struct struct
                        && Arrays.stream(struct.getDimensions()).allMatch(length -> length == 1)
                ? struct.getFieldNames().stream().sorted().toList()
                : List.of();
    }

    @Override
    public Entry member(String name) {
        return new Mat5Entry(file, Limits.guarded(file, () -> ((Struct) value).<Array>get(name)), path + "/" + name);
    }

    @Override
    public Optional<String> attribute(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<String> text() {
        return value instanceof Char text
                ? Optional.of(text.asCharSequence().toString().strip())
                : Optional.empty();
    }

    @Override
    public Optional<NumberArray> array() {
        if (!(value instanceof Matrix matrix) || value instanceof Sparse || matrix.isComplex()) {
            return Optional.empty();
        }
        // MATLAB lists the fastest axis first.
        int[] lengths = matrix.getDimensions();
        int[] extent = Limits.extent(
                path,
                IntStream.range(0, lengths.length)
                        .mapToLong(axis -> lengths[lengths.length - 1 - axis])
                        .toArray());
        if (NumberArray.product(extent) == 0) {
            return Optional.empty();
        }
        return Optional.of(NumberArray.unbroken(
                extent,
                (first, count) -> Limits.guarded(
                        file,
                        () -> IntStream.range(0, count)
                                .mapToDouble(index -> matrix.getDouble((int) first + index))
                                .toArray())));
    }

    @Override
    public Optional<SparseArray> sparse() {
        if (!(value instanceof Sparse matrix) || matrix.isComplex()) {
            return Optional.empty();
        }
        return Optional.of(new SparseArray(
                matrix.getNumRows(),
                matrix.getNumCols(),
                visitor -> Limits.guarded(file, () -> {
                    matrix.forEach((row, column, real, imaginary) -> visitor.visit(row, column, real));
                    return matrix;
                })));
    }
}
