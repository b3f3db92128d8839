package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.io.tree.Entry;
import dyntomo.scan.AngleUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How an NXtomo file says that its detector's pictures are mirrored: by two flags, or by half turns. */
record NxFlips(Entry detector, Entry entry, Request request) {
    /** From this version of an entry on, ESRF's software writes McStas's axes. */
    private static final double MCSTAS_VERSION = 2;

    private static final double SMALLEST_TURN = 1e-3;

    static boolean isSet(Entry group, String flag) {
        return Contents.optional(group, flag)
                .filter(value -> value.number().orElse(0.0) != 0
                        || value.text().orElse("").equalsIgnoreCase("true"))
                .isPresent();
    }

    Flip read() {
        List<Entry> steps = Contents.optional(detector, "transformations")
                .map(Contents::members)
                .orElse(List.of());
        // ESRF's z points up and its x along the beam. McStas's y points up and its z along the beam.
        boolean mcStas = entry.attribute("NeXus_Coordinate_System")
                .map(system -> system.toLowerCase(Locale.ROOT).contains("mcstas"))
                .orElseGet(() -> entry.numberAttribute("version").orElse(0.0) >= MCSTAS_VERSION);
        boolean stated = false;
        boolean bins = false;
        boolean rows = false;
        for (Entry step : steps) {
            int axis = axis(step);
            double degrees = degrees(step);
            boolean none = Math.abs(Math.IEEEremainder(degrees, 360)) < SMALLEST_TURN;
            boolean half = Math.abs(Math.IEEEremainder(degrees - 180, 360)) < SMALLEST_TURN;
            if (!step.attribute("transformation_type")
                    .orElse(axis < 0 ? "" : "rotation")
                    .equals("rotation")) {
                warnOfShift(step, axis != (mcStas ? 2 : 0) && axis != (mcStas ? 1 : 2));
            } else if (axis >= 0 && (none || half)) {
                stated = true;
                bins ^= half && axis != (mcStas ? 0 : 1);
                rows ^= half && axis != (mcStas ? 1 : 2);
            } else if (!none && Double.isFinite(degrees)) {
                request.unhonoured(step, "the detector is turned by " + Numbers.text(Units.tidy(degrees)) + " degrees");
            }
        }
        return stated ? Flip.of(bins, rows) : Flip.of(isSet(detector, "x_flipped"), isSet(detector, "y_flipped"));
    }

    /** A shift along the beam or the rotation axis leaves each slice as it is. */
    private void warnOfShift(Entry step, boolean across) {
        if (across
                && step.attribute("transformation_type").equals(Optional.of("translation"))
                && Math.abs(step.number().orElse(0.0)) > 0) {
            request.unhonoured(step, "the detector is shifted");
        }
    }

    /** Whether a step's vector lies along x, y or z, as 0, 1 or 2. Without a vector, its name tells. */
    private static int axis(Entry step) {
        List<Boolean> along = step.attribute("vector").stream()
                .flatMap(vector -> Arrays.stream(vector.split(":", -1)))
                .map(part -> Numbers.parse(part).orElse(1) != 0)
                .toList();
        if (along.size() != 3) {
            return List.of("rx", "ry", "rz").indexOf(step.name());
        }
        return along.indexOf(true) == along.lastIndexOf(true) ? along.indexOf(true) : -1;
    }

    private static double degrees(Entry step) {
        double value = step.number().orElse(Double.NaN);
        return Units.stated(step).flatMap(Units::ofAngle).equals(Optional.of(AngleUnit.RADIANS))
                ? Math.toDegrees(value)
                : value;
    }
}
