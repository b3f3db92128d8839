package dyntomo.io;

import dyntomo.scan.AngleUnit;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The units that a text can state for its angles. */
enum AngleScale {
    DEGREES("°|deg(?:ree)?s?", 0),
    RADIANS("rad(?:ian)?s?", 1),
    MILLIRADIANS("m(?:illi)?rad(?:ian)?s?", 1e-3),
    MICRORADIANS("(?:[uμ]|micro)rad(?:ian)?s?", 1e-6);

    private final Pattern name;
    private final double radians;

    AngleScale(String name, double radians) {
        this.name = Pattern.compile(name, Pattern.CASE_INSENSITIVE);
        this.radians = radians;
    }

    static Optional<AngleScale> named(String word) {
        return Arrays.stream(values())
                .filter(scale -> scale.name.matcher(word).matches())
                .findFirst();
    }

    /** The unit that is given wins over the stated one. A part of a radian cannot be given, so radians leave it be. */
    static Optional<AngleScale> of(Optional<AngleUnit> given, Optional<AngleScale> stated) {
        return given.map(unit -> unit == AngleUnit.DEGREES
                        ? DEGREES
                        : stated.filter(scale -> scale != DEGREES).orElse(RADIANS))
                .or(() -> stated);
    }

    double degrees(double value) {
        return this == DEGREES ? value : Math.toDegrees(value * radians);
    }
}
