package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** NeXus's list that says of each picture whether it is a view, a flat or a dark. Any other is left out. */
record ImageKeys(double[] keys, Pictures all, Optional<double[]> sequence) {
    private static final int VIEW = 0;
    private static final int FLAT = 1;
    private static final int DARK = 2;

    /** The keys of a group. The control key, where there is one, also marks the views that served only to align. */
    static double[] in(Entry group) {
        return group.first("image_key_control", "image_key")
                .orElseThrow()
                .numbers()
                .all();
    }

    static ImageKeys of(Entry group, Pictures all) {
        double[] keys = in(group);
        if (keys.length != all.shape().height() || Arrays.stream(keys).noneMatch(key -> key == VIEW)) {
            throw new BadInputException("The file has " + all.shape().height() + " images and " + keys.length
                    + " image keys, of which "
                    + Arrays.stream(keys).filter(key -> key == VIEW).count()
                    + " mark projections. Copy or save it again.");
        }
        Optional<double[]> sequence = Contents.optional(group, "sequence_number")
                .flatMap(Entry::array)
                .filter(numbers -> numbers.size() == keys.length)
                .map(NumberArray::all)
                .filter(numbers -> Arrays.stream(numbers)
                                .filter(Double::isFinite)
                                .distinct()
                                .count()
                        == keys.length);
        return new ImageKeys(keys, all, sequence);
    }

    Pictures views() {
        return marked(VIEW).orElseThrow();
    }

    Counts counts() {
        return new Counts(
                new Counts.Field(marked(FLAT)),
                new Counts.Field(marked(DARK)),
                Optional.of(sequence.<IntToDoubleFunction>map(numbers -> index -> numbers[index])
                        .orElse(index -> index)));
    }

    /** The views' values in a list that has one for each picture. Any other list stays as it is. */
    double[] ofViews(double[] values) {
        return of(VIEW, values);
    }

    double[] ofFlats(double[] values) {
        return of(FLAT, values);
    }

    private double[] of(int key, double[] values) {
        return values.length != keys.length
                ? values
                : IntStream.range(0, keys.length)
                        .filter(index -> keys[index] == key)
                        .mapToDouble(index -> values[index])
                        .toArray();
    }

    private Optional<Pictures> marked(int key) {
        return all.only(index -> keys[index] == key);
    }
}
