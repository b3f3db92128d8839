package dyntomo.io.scanner;

import dyntomo.base.Report;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * The flats and darks that come with a file's counts.
 *
 * @param moments when each picture was taken, by its index, if views and flats share one array. Any rising number does
 */
record Counts(Field flat, Field dark, Optional<IntToDoubleFunction> moments) {
    /**
     * Flats or darks.
     *
     * @param level what the file states for every pixel, where it has no picture that can be used
     */
    record Field(Optional<Pictures> pictures, OptionalDouble level) {
        Field(Optional<Pictures> pictures) {
            this(pictures, OptionalDouble.empty());
        }

        int count() {
            return pictures.map(all -> all.shape().height()).orElse(0);
        }

        Field only(IntPredicate wanted) {
            return new Field(pictures.flatMap(all -> all.only(wanted)), level);
        }

        boolean isAbsent() {
            return pictures.isEmpty() && level.isEmpty();
        }
    }

    Counts(Field flat, Field dark) {
        this(flat, dark, Optional.empty());
    }

    Stream<Pictures> pictures() {
        return Stream.concat(flat.pictures.stream(), dark.pictures.stream());
    }

    void addTo(Report report) {
        report.put("flats", flat.count());
        report.put("darks", dark.count());
        if (flat.pictures.isEmpty()) {
            flat.level.ifPresent(level -> report.put("flat_level", level));
        }
        if (dark.pictures.isEmpty()) {
            dark.level.ifPresent(level -> report.put("dark_level", level));
        }
    }
}
