package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.AngleSource;
import dyntomo.io.Folders;
import dyntomo.io.tree.Entry;
import dyntomo.scan.AngleUnit;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One reading of a file or image.
 *
 * @param root the file's contents, if it is an HDF5 or MATLAB file
 * @param found takes what is chosen
 */
record Request(ImportOptions options, Purpose purpose, Optional<Entry> root, Report found, Progress progress) {
    /** What the reading is for. */
    enum Purpose {
        SCAN,
        /** The input of another command, which may want a plain image. */
        IMAGE,
        DESCRIPTION
    }

    Request within(Entry contents) {
        return new Request(options, purpose, Optional.of(contents), found, progress);
    }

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
                .or(() -> Optional.of(new AngleSource(given, options.angleUnit()).withColumn(options.angleColumn())));
    }

    /** Angles from an array, in the unit that the user gives, or else the one that it states. */
    AngleSource listed(Entry entry, double[] angles) {
        return listed(entry, angles, Units.stated(entry));
    }

    AngleSource listed(Entry entry, double[] angles, Optional<String> statedUnit) {
        for (int view = 0; view < angles.length; view++) {
            if (!Double.isFinite(angles[view])) {
                throw new BadInputException("Angle " + (view + 1) + " of " + BadInputException.quote(entry.path())
                        + " is not a number. Give the right ones with angles.");
            }
        }
        found.put("angles", printable(entry.path()));
        Optional<AngleUnit> unit = angleUnit(statedUnit);
        if (unit.isEmpty() && statedUnit.filter(word -> !word.isBlank()).isPresent()) {
            progress.warn("The angles' unit, " + BadInputException.quote(statedUnit.get())
                    + ", is unknown, so they are taken as degrees. If they are not, give angles or angle_unit.");
        }
        return new AngleSource(angles, unit.orElse(null));
    }

    /** The unit that the user gives, or else the one that is stated. */
    Optional<AngleUnit> angleUnit(Optional<String> stated) {
        return Optional.ofNullable(options.angleUnit()).or(() -> stated.flatMap(Units::ofAngle));
    }

    /** Says which files were taken for something. */
    void list(String key, List<Path> files) {
        if (!files.isEmpty()) {
            String last = files.size() > 1 ? " to " + Folders.name(files.get(files.size() - 1)) : "";
            found.put(key, printable(Folders.name(files.get(0)) + last + " (" + files.size() + ")"));
        }
    }

    /** Tells of a field that changes the image, and that the reader cannot follow. */
    void unhonoured(Entry field, String meaning) {
        progress.warn(BadInputException.quote(field.path()) + " says that " + meaning + ". This is not corrected.");
    }

    /** A name from a file, which cannot start a line of its own in a report or end a macro's option. */
    static String printable(String name) {
        return name.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\[\\]]", "?");
    }

    /** The first few of a list, for a message. */
    static String listing(List<String> all, int most) {
        return String.join(", ", all.subList(0, Math.min(all.size(), most))) + (all.size() > most ? ", ..." : "");
    }
}
