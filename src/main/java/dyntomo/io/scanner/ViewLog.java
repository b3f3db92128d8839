package dyntomo.io.scanner;

import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A table beside a scanner's settings, with a line for each view. The last line of words above it has the columns'
 * titles.
 */
record ViewLog(String name, List<String> titles, List<double[]> lines) {
    private static final Pattern GAP = Pattern.compile("[\\s:;]+");
    private static final int MOST_COLUMNS = 32;

    /** The first file whose name matches an expression, in any letter case. */
    static Optional<ViewLog> beside(SettingsFile settings, String names) {
        return Folders.list(settings.folder(), "(?isu)" + names).stream()
                .filter(Files::isRegularFile)
                .findFirst()
                .map(ViewLog::read);
    }

    private static ViewLog read(Path file) {
        List<String> titles = List.of();
        List<double[]> lines = new ArrayList<>();
        for (String line : SettingsFile.lines(file)) {
            List<String> words = GAP.splitAsStream(line.toLowerCase(Locale.ROOT))
                    .filter(word -> !word.isEmpty())
                    .limit(MOST_COLUMNS)
                    .toList();
            double[] numbers = words.stream()
                    .mapToDouble(word -> SettingsFile.decimal(word).orElse(Double.NaN))
                    .toArray();
            if (numbers.length > 0 && !Double.isNaN(numbers[0])) {
                if (lines.size() < Setup.MOST_VIEWS) {
                    lines.add(numbers);
                }
            } else if (numbers.length > 0 && lines.size() < 2) {
                // A lone line of numbers belongs to the header.
                titles = words;
                lines.clear();
            }
        }
        return new ViewLog(InputFiles.describe(Path.of(Folders.name(file))), titles, lines);
    }

    /** The first so many values of a column, from 0, if it has them all. */
    Optional<double[]> column(int place, int views) {
        double[] values = lines.stream()
                .limit(views)
                .mapToDouble(line -> place >= 0 && place < line.length ? line[place] : Double.NaN)
                .toArray();
        return Optional.of(values)
                .filter(all -> all.length == views && Arrays.stream(all).allMatch(Double::isFinite));
    }

    /** The same by its title, if there are as many titles as columns. */
    Optional<double[]> column(String title, int views) {
        boolean aligned = !lines.isEmpty() && lines.get(0).length == titles.size();
        return column(aligned ? titles.indexOf(title.toLowerCase(Locale.ROOT)) : -1, views);
    }

    /** The warning for a log that lacks angles. */
    String shortfall(int views) {
        return name + " lacks an angle for some of the " + views + " views, so even steps are taken. If they were not "
                + "even, copy it from the scanner again.";
    }
}
