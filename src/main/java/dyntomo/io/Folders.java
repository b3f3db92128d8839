package dyntomo.io;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists folders in natural order: frame2 comes before frame10. */
public final class Folders {
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    /** Orders file names by their text, and by the value of the numbers in it. */
    public static final Comparator<Path> NATURAL_ORDER =
            Comparator.comparing(Folders::padded).thenComparing(Comparator.naturalOrder());

    private Folders() {}

    /** The entries whose names match a regular expression. */
    public static List<Path> list(Path folder, String names) {
        Predicate<String> wanted = Pattern.compile(names).asMatchPredicate();
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> wanted.test(name(file)))
                    .map(file -> Map.entry(padded(file), file))
                    .sorted(Map.Entry.<String, Path>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
                    .map(Map.Entry::getValue)
                    .toList();
        } catch (IOException failure) {
            throw InputFiles.unreadable(folder, failure);
        }
    }

    public static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** How many numbers lie between those of two names that differ only in their last number. */
    static int gap(Path earlier, Path later) {
        Pattern numbered = Pattern.compile("(?s)(.*?)([0-9]+)([^0-9]*)");
        Matcher first = numbered.matcher(name(earlier));
        Matcher second = numbered.matcher(name(later));
        if (!first.matches() || !second.matches() || !first.group(1).equals(second.group(1))) {
            return 0;
        }
        BigInteger step = new BigInteger(second.group(2)).subtract(new BigInteger(first.group(2)));
        return step.bitLength() < Integer.SIZE - 1 ? Math.max(0, step.intValue() - 1) : Integer.MAX_VALUE;
    }

    private static String padded(Path file) {
        return DIGITS.matcher(name(file).toLowerCase(Locale.ROOT))
                .replaceAll(number -> "0".repeat(Math.max(0, 30 - number.group().length())) + number.group());
    }
}
