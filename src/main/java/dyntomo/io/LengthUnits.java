package dyntomo.io;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The units of length that files and images state. */
public final class LengthUnits {
    private static final Map<String, Double> MILLIMETRES = Map.of(
            "m|met(er|re)s?", 1e3,
            "inch(es)?", 25.4,
            "cm|centimet(er|re)s?", 10.0,
            "mm|millimet(er|re)s?", 1.0,
            "[uµμ]m|microns?|micromet(er|re)s?", 1e-3,
            "nm|nanomet(er|re)s?", 1e-6);

    private LengthUnits() {}

    /** The millimetres in a unit, if it is known. */
    public static Optional<Double> millimetres(String unit) {
        String name = unit.toLowerCase(Locale.ROOT);
        return MILLIMETRES.entrySet().stream()
                .filter(known -> name.matches(known.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
