package dyntomo.io.tree;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Named entries and nothing else: the variables of a MATLAB 5 file, or one element of a structure array. */
record Structure(Object identity, String path, List<String> names, Function<String, Entry> members) implements Entry {
    /** Gives a field of one element, which is to have the given path. */
    @FunctionalInterface
    interface Fields {
        Entry of(int element, String field, String path);
    }

    /** The elements of a structure array, whose paths count from 1 as MATLAB does. */
    static List<Entry> elements(Object array, String path, int count, List<String> names, Fields fields) {
        return IntStream.range(0, count)
                .<Entry>mapToObj(element -> {
                    String own = path + "(" + (element + 1) + ")";
                    return new Structure(
                            List.of(array, element), own, names, name -> fields.of(element, name, own + "/" + name));
                })
                .toList();
    }

    @Override
    public Entry member(String name) {
        if (Collections.binarySearch(names, name) < 0) {
            throw Limits.lacks(path, name);
        }
        return members.apply(name);
    }

    @Override
    public Optional<String> attribute(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<String> text() {
        return Optional.empty();
    }

    @Override
    public Optional<NumberArray> array() {
        return Optional.empty();
    }

    @Override
    public Optional<SparseArray> sparse() {
        return Optional.empty();
    }
}
