package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A variable or field of a MATLAB 5 file. Cells, objects and function handles show as empty entries. */
record Mat5Entry(Mat5Variable variable, Mat5Walk.Head head, Supplier<Mat5Walk.Body> body, String path)
        implements Entry {
    private static final int UTF_8 = 16;

    @Override
    public Object identity() {
        return path;
    }

    @Override
    public List<String> names() {
        return head.count() == 1 ? fields() : List.of();
    }

    @Override
    public Entry member(String name) {
        if (head.count() != 1 || !head.fields().contains(name)) {
            throw Limits.lacks(path, name);
        }
        return field(0, name, path + "/" + name);
    }

    @Override
    public List<Entry> elements() {
        if (head.fields().isEmpty() || head.count() < 2) {
            return List.of();
        }
        if (head.count() * head.fields().size() > Limits.MOST_ENTRIES) {
            throw Limits.tooManyEntries(variable.file());
        }
        return Structure.elements(path, path, (int) head.count(), fields(), this::field);
    }

    @Override
    public Optional<String> attribute(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<String> text() {
        if (head.kind() != Mat5Walk.TEXT || head.count() > Limits.LONGEST_TEXT) {
            return Optional.empty();
        }
        StringBuilder text = new StringBuilder();
        for (Mat5Walk.Part part : body.get().parts()) {
            if (part.size() > Integer.BYTES * head.count()) {
                throw mismatch();
            }
            if (part.type() == UTF_8) {
                text.append(Bytes.text(bytes(part, 0, part.size())));
            } else {
                Arrays.stream(list(part).all()).forEach(code -> text.append((char) code));
            }
        }
        return Optional.of(text.toString().strip());
    }

    @Override
    public Optional<NumberArray> array() {
        if (!head.isNumeric() || head.complex() || head.count() == 0) {
            return Optional.empty();
        }
        List<Integer> lengths = head.lengths();
        int[] extent = Limits.extent(
                path,
                IntStream.range(0, lengths.size())
                        .mapToLong(axis -> lengths.get(lengths.size() - 1 - axis))
                        .toArray());
        Mat5Walk.Part values = body.get().parts().get(0);
        if (NumberArray.product(extent) * type(values).width() != values.size()) {
            throw mismatch();
        }
        return Optional.of(array(values, extent));
    }

    @Override
    public Optional<SparseArray> sparse() {
        if (head.kind() != Mat5Walk.SPARSE || head.complex() || head.count() == 0) {
            return Optional.empty();
        }
        return Optional.of(SparseArray.byColumns(
                variable.file(),
                head.lengths().get(0),
                head.lengths().get(1),
                () -> body.get().parts().stream().map(this::list).toList()));
    }

    private List<String> fields() {
        return head.fields().stream().distinct().sorted().toList();
    }

    private Entry field(int element, String name, String at) {
        Mat5Walk.Member member = body.get()
                .members()
                .get(element * head.fields().size() + head.fields().indexOf(name));
        return new Mat5Entry(variable, member.head(), member::body, at);
    }

    private NumberArray list(Mat5Walk.Part part) {
        return array(part, new int[] {part.size() / type(part).width()});
    }

    private NumberArray array(Mat5Walk.Part part, int[] extent) {
        NumberType type = type(part);
        return NumberArray.unbroken(
                extent,
                (first, count) -> type.decode(bytes(part, (int) first * type.width(), count * type.width()), count));
    }

    private ByteBuffer bytes(Mat5Walk.Part part, int first, int length) {
        ByteBuffer kept = part.kept();
        return kept == null ? variable.read(part.position() + first, length) : kept.slice(first, length);
    }

    /** MATLAB stores values in the smallest type that holds them, whatever their class. */
    private NumberType type(Mat5Walk.Part part) {
        NumberType.Kind kind =
                switch (part.type()) {
                    case 1, 3, 5, 12 -> NumberType.Kind.SIGNED;
                    case 2, 4, 6, 13, 17, 18 -> NumberType.Kind.UNSIGNED;
                    case 7, 9 -> NumberType.Kind.FLOAT;
                    default -> throw mismatch();
                };
        int width =
                switch (part.type()) {
                    case 1, 2 -> 1;
                    case 3, 4, 17 -> 2;
                    case 5, 6, 7, 18 -> 4;
                    default -> 8;
                };
        return new NumberType(kind, width, variable.order());
    }

    private BadInputException mismatch() {
        return new BadInputException(InputFiles.describe(variable.file()) + " is damaged: the bytes of "
                + BadInputException.quote(path) + " do not fit its number of elements. Copy or save it again.");
    }
}
