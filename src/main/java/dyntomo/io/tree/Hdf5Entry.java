package dyntomo.io.tree;

import dyntomo.base.Require;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A group or dataset of an HDF5 file. MATLAB 7.3 files are such files, with attributes for text and sparse arrays. */
record Hdf5Entry(Hdf5Files files, Hdf5Files.Place place, String path) implements Entry {
    private static final int LONGEST_TEXT = 4096;

    @Override
    public Object identity() {
        return List.of(place.root(), place.node().getAddress());
    }

    @Override
    public List<String> names() {
        // MATLAB keeps the insides of cells and objects in groups such as #refs#.
        return place.node() instanceof Group group
                ? guarded(() -> group.getChildren().keySet().stream()
                        .filter(name -> !name.matches("#\\w+#"))
                        .sorted()
                        .toList())
                : List.of();
    }

    @Override
    public Entry member(String name) {
        return new Hdf5Entry(files, files.member(place, name), path + "/" + name);
    }

    @Override
    public Optional<String> attribute(String name) {
        return guarded(() -> Optional.ofNullable(place.node().getAttribute(name))
                .filter(attribute -> attribute.getSize() <= LONGEST_TEXT)
                .map(Attribute::getData)
                .map(Hdf5Entry::words));
    }

    @Override
    public Optional<String> text() {
        if (!(place.node() instanceof Dataset dataset) || guarded(dataset::getSizeInBytes) > LONGEST_TEXT) {
            return Optional.empty();
        }
        if (isMatlabText()) {
            return stored().map(codes -> Arrays.stream(codes.all())
                    .mapToObj(code -> String.valueOf((char) code))
                    .collect(Collectors.joining()));
        }
        return guarded(() -> Optional.ofNullable(dataset.getJavaType() == String.class ? dataset.getData() : null)
                .map(Hdf5Entry::words));
    }

    @Override
    public Optional<NumberArray> array() {
        return isMatlabText() || attribute("MATLAB_object_decode").isPresent() ? Optional.empty() : stored();
    }

    @Override
    public Optional<SparseArray> sparse() {
        if (!has("data", "ir", "jc")) {
            return Optional.empty();
        }
        return numberAttribute("MATLAB_sparse").map(rows -> {
            Require.within("the rows of a sparse matrix", rows, 1, Limits.LONGEST_AXIS);
            double[] starts = member("jc").numbers().all();
            return new SparseArray(rows.intValue(), starts.length - 1, visitor -> {
                double[] rowOf = member("ir").numbers().all();
                double[] values = member("data").numbers().all();
                for (int column = 0; column + 1 < starts.length; column++) {
                    if (!(starts[column] >= 0
                            && starts[column] <= starts[column + 1]
                            && starts[column + 1] <= Math.min(rowOf.length, values.length))) {
                        throw Limits.cutShort(place.file());
                    }
                    for (int entry = (int) starts[column]; entry < starts[column + 1]; entry++) {
                        visitor.visit((int) rowOf[entry], column, values[entry]);
                    }
                }
            });
        });
    }

    private boolean isMatlabText() {
        return attribute("MATLAB_class").equals(Optional.of("char"));
    }

    private Optional<NumberArray> stored() {
        return place.node() instanceof Dataset dataset
                        && attribute("MATLAB_empty").isEmpty()
                ? guarded(() -> new Hdf5Values(place, dataset).array(path))
                : Optional.empty();
    }

    private <T> T guarded(Limits.Reading<T> reading) {
        return Limits.guarded(place.file(), reading);
    }

    /** A value as text, with colons between the parts of a list. */
    private static String words(Object value) {
        return value.getClass().isArray()
                ? IntStream.range(0, Array.getLength(value))
                        .mapToObj(index -> words(Array.get(value, index)))
                        .collect(Collectors.joining(":"))
                : value.toString().strip();
    }
}
