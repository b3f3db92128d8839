package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A named thing in an HDF5 or MATLAB file: a group or structure, an array, or text. */
public interface Entry {
    /** The names that lead here, with a slash before each. The root's path is empty. */
    String path();

    /** A value that is equal for entries that are one thing under several names. */
    Object identity();

    /** The names of the members, in alphabetical order. */
    List<String> names();

    /** One of the named members. A link that leads nowhere is refused. */
    Entry member(String name);

    Optional<String> attribute(String name);

    Optional<String> text();

    /** The values, if they are real numbers and there are any. */
    Optional<NumberArray> array();

    Optional<SparseArray> sparse();

    /** The structures of a MATLAB structure array that has several, in MATLAB's order. Such an array has no names. */
    default List<Entry> elements() {
        return List.of();
    }

    /** Why the values cannot be read, where that is known without reading any: a part of them is missing. */
    default Optional<String> fault() {
        return Optional.empty();
    }

    /** The entry at a path below this one. */
    default Optional<Entry> find(String path) {
        Entry entry = this;
        for (String name : path.split("/", -1)) {
            if (!name.isEmpty()) {
                if (!entry.names().contains(name)) {
                    return Optional.empty();
                }
                entry = entry.member(name);
            }
        }
        return Optional.of(entry);
    }

    /** The entry at the first of several paths that exists. */
    default Optional<Entry> first(String... paths) {
        return Arrays.stream(paths).flatMap(path -> find(path).stream()).findFirst();
    }

    default boolean has(String... members) {
        return names().containsAll(List.of(members));
    }

    default String name() {
        return path().substring(path().lastIndexOf('/') + 1);
    }

    /** The values of an entry that must be an array. */
    default NumberArray numbers() {
        return array().orElseThrow(() -> new BadInputException(BadInputException.quote(path())
                + " holds no real numbers. Save the file again, or name another array with dataset."));
    }

    /** The first value of an array. */
    default Optional<Double> number() {
        return array().map(values -> values.tiles().apply(new int[values.rank()])[0]);
    }

    default Optional<Double> numberAttribute(String name) {
        return attribute(name)
                .map(Numbers::parse)
                .filter(OptionalDouble::isPresent)
                .map(OptionalDouble::getAsDouble);
    }
}
