package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.io.LengthUnits;
import dyntomo.io.tree.Entry;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.GeometryOptions;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The units that files state. */
final class Units {
    /** The unit that known lengths are converted to. */
    static final String LENGTH = "mm";

    private Units() {}

    static Optional<AngleUnit> ofAngle(String unit) {
        String word = unit.toLowerCase(Locale.ROOT);
        if (word.startsWith("rad")) {
            return Optional.of(AngleUnit.RADIANS);
        }
        return word.startsWith("deg") || word.equals("°") ? Optional.of(AngleUnit.DEGREES) : Optional.empty();
    }

    static Optional<String> stated(Entry quantity) {
        return quantity.attribute("units").or(() -> quantity.attribute("unit")).filter(unit -> !unit.isBlank());
    }

    /** The millimetres in a length's unit, or in the format's own if it states none. */
    static Optional<Double> millimetresIn(Entry length, String fallback) {
        return LengthUnits.millimetres(stated(length).orElse(fallback));
    }

    /** The size of a length in millimetres, unless it is 0 or not a number. An unknown unit gets a warning. */
    static Optional<Double> millimetres(Entry length, String fallback, Request request) {
        Optional<Double> size = length.number().map(Math::abs).filter(value -> value > 0 && Double.isFinite(value));
        Optional<Double> unit = millimetresIn(length, fallback);
        if (size.isPresent() && unit.isEmpty()) {
            request.progress()
                    .warn(BadInputException.quote(length.path()) + " has the unknown unit "
                            + BadInputException.quote(stated(length).orElse(""))
                            + ", and is left out. Give it as a geometry key.");
        }
        return size.flatMap(value -> unit.map(factor -> tidy(value * factor)));
    }

    /** The keys of a detector whose pixel has a width and a height in millimetres, as far as those are known. */
    static GeometryOptions detector(Optional<Double> width, Optional<Double> height, @Nullable Double axis) {
        return GeometryOptions.ofDetector(width.orElse(null), width.isPresent() ? LENGTH : null, axis)
                .withRowPitch(width.isEmpty() || height.equals(width) ? null : height.orElse(null));
    }

    /** Rounds to seven digits, past which a value that was stored as a float has only noise. */
    static double tidy(double value) {
        return Numbers.rounded(value, 7);
    }
}
