package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.Hyperstack;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One reading of a file or image.
 *
 * @param root the file's contents, unless it is an image
 * @param found takes what is chosen
 */
record Request(ImportOptions options, Optional<Entry> root, Report found, Progress progress) {
    /** The user's angles, or else those that the file has. */
    Optional<AngleSource> angles(Supplier<Optional<AngleSource>> inFile) {
        return angles(entry -> listed(entry, entry.numbers().all()), inFile);
    }

    /** The same, with a format's own way to read an array that the user names. */
    Optional<AngleSource> angles(Function<Entry, AngleSource> reader, Supplier<Optional<AngleSource>> inFile) {
        String given = options.angles();
        if (given == null) {
            return inFile.get();
        }
        return root.flatMap(file -> file.find(given))
                .map(reader)
                .or(() -> Optional.of(new AngleSource(given, options.angleUnit())));
    }

    /** Angles from an array, in the unit that the user gives, or else the one that it states. */
    AngleSource listed(Entry entry, double[] angles) {
        return listed(entry, angles, entry.attribute("units").or(() -> entry.attribute("unit")));
    }

    AngleSource listed(Entry entry, double[] angles, Optional<String> statedUnit) {
        for (int view = 0; view < angles.length; view++) {
            if (!Double.isFinite(angles[view])) {
                throw new BadInputException("Angle " + (view + 1) + " of " + BadInputException.quote(entry.path())
                        + " is not a number. Give the right ones with angles.");
            }
        }
        found.put("angles", printable(entry.path()));
        return new AngleSource(
                angles,
                options.angleUnit() != null
                        ? options.angleUnit()
                        : statedUnit.flatMap(Units::ofAngle).orElse(null));
    }

    Hyperstack sinograms(NumberArray array, Axes axes) {
        return new Reordered(array, axes, progress);
    }

    /** A name from a file, which cannot start a line of its own in a report or end a macro's option. */
    static String printable(String name) {
        return name.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\[\\]]", "?");
    }
}
