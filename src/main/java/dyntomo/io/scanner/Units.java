package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.io.tree.Entry;
import dyntomo.scan.AngleUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The units that files state. */
final class Units {
    /** The unit that known lengths are converted to. */
    static final String LENGTH = "mm";

    private static final Map<String, Double> MILLIMETRES = Map.of(
            "m|met(er|re)s?", 1e3,
            "cm|centimet(er|re)s?", 10.0,
            "mm|millimet(er|re)s?", 1.0,
            "[uµμ]m|microns?|micromet(er|re)s?", 1e-3,
            "nm|nanomet(er|re)s?", 1e-6);

    private Units() {}

    static Optional<AngleUnit> ofAngle(String unit) {
        String word = unit.toLowerCase(Locale.ROOT);
        if (word.startsWith("rad")) {
            return Optional.of(AngleUnit.RADIANS);
        }
        return word.startsWith("deg") || word.equals("°") ? Optional.of(AngleUnit.DEGREES) : Optional.empty();
    }

    /** The size of a length in millimetres, if its unit is stated and it is not 0. */
    static Optional<Double> millimetres(Entry length) {
        String unit = length.attribute("units")
                .or(() -> length.attribute("unit"))
                .orElse("")
                .toLowerCase(Locale.ROOT);
        return MILLIMETRES.entrySet().stream()
                .filter(known -> unit.matches(known.getKey()))
                .findFirst()
                .flatMap(known -> length.number().map(value -> tidy(Math.abs(value) * known.getValue())))
                .filter(value -> value > 0 && Double.isFinite(value));
    }

    /** Rounds to seven digits, past which a value that was stored as a float has only noise. */
    static double tidy(double value) {
        return Numbers.rounded(value, 7);
    }
}
