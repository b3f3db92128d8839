package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A group or dataset of an HDF5 file. MATLAB 7.3 files are such files, with attributes that give MATLAB's classes. */
record Hdf5Entry(Hdf5Files files, Hdf5Object object, String path) implements Entry {
    private static final Pattern HIDDEN = Pattern.compile("#\\w+#");

    @Override
    public Object identity() {
        return object;
    }

    @Override
    public List<String> names() {
        // MATLAB keeps the insides of cells and structure arrays in groups such as #refs#.
        return isStructureArray()
                ? List.of()
                : object.links().keySet().stream()
                        .filter(HIDDEN.asMatchPredicate().negate())
                        .toList();
    }

    @Override
    public Entry member(String name) {
        return new Hdf5Entry(files, files.member(object, name), path + "/" + name);
    }

    @Override
    public List<Entry> elements() {
        if (!isStructureArray()) {
            return List.of();
        }
        Map<String, double[]> fields = new HashMap<>();
        long count = references(object.links().firstKey()).orElseThrow().size();
        if (count * object.links().size() > Limits.MOST_ENTRIES) {
            throw Limits.tooManyEntries(object.storage().file());
        }
        for (String field : object.links().keySet()) {
            fields.put(
                    field,
                    references(field)
                            .filter(addresses -> addresses.size() == count)
                            .orElseThrow(() -> Limits.cutShort(object.storage().file()))
                            .all());
        }
        return Structure.elements(
                object,
                path,
                (int) count,
                List.copyOf(object.links().keySet()),
                (element, field, at) -> new Hdf5Entry(
                        files, object.storage().object((long) Objects.requireNonNull(fields.get(field))[element]), at));
    }

    @Override
    public Optional<String> attribute(String name) {
        return object.attribute(name);
    }

    @Override
    public Optional<String> text() {
        if (!isOfClass("char")) {
            return dataset().flatMap(Hdf5Dataset::text);
        }
        return stored().map(Values::array)
                .filter(codes -> codes.size() <= Limits.LONGEST_TEXT)
                .map(codes -> Arrays.stream(codes.all())
                        .mapToObj(code -> String.valueOf((char) code))
                        .collect(Collectors.joining())
                        .strip());
    }

    @Override
    public Optional<NumberArray> array() {
        return isOfClass("char") || attribute("MATLAB_object_decode").isPresent()
                ? Optional.empty()
                : stored().map(Values::array);
    }

    @Override
    public Optional<String> fault() {
        try {
            stored().ifPresent(Values::check);
            return Optional.empty();
        } catch (BadInputException refusal) {
            return Optional.of(String.valueOf(refusal.getMessage()));
        }
    }

    @Override
    public Optional<SparseArray> sparse() {
        if (!has("data", "ir", "jc")) {
            return Optional.empty();
        }
        return numberAttribute("MATLAB_sparse").map(rows -> {
            Require.within("the rows of a sparse matrix", rows, 1, Limits.LONGEST_AXIS);
            NumberArray starts = member("jc").numbers();
            Require.within("the columns of a sparse matrix", starts.size() - 1, 0, Limits.LONGEST_AXIS);
            return SparseArray.byColumns(
                    object.storage().file(),
                    rows.intValue(),
                    (int) starts.size() - 1,
                    () -> List.of(member("ir").numbers(), starts, member("data").numbers()));
        });
    }

    /** Each field of a structure array is an array of references, which unlike a cell has no class. */
    private boolean isStructureArray() {
        return !object.links().isEmpty()
                && isOfClass("struct")
                && references(object.links().firstKey()).isPresent();
    }

    private Optional<NumberArray> references(String field) {
        Hdf5Object member = files.member(object, field);
        return member.isDataset() && member.attribute("MATLAB_class").isEmpty()
                ? files.dataset(member, path + "/" + field).references()
                : Optional.empty();
    }

    private boolean isOfClass(String name) {
        return attribute("MATLAB_class").equals(Optional.of(name));
    }

    private Optional<Hdf5Dataset> dataset() {
        return object.isDataset() ? Optional.of(files.dataset(object, path)) : Optional.empty();
    }

    private Optional<Values> stored() {
        return dataset().filter(dataset -> attribute("MATLAB_empty").isEmpty()).flatMap(Hdf5Dataset::numbers);
    }
}
