package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** A scanner's text of {@code key=value} lines under {@code [titles]}. Names ignore letter case and white space. */
final class SettingsFile {
    /** Hundreds of times what a scanner writes. */
    static final int LARGEST = 4 << 20;

    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern MICRO = Pattern.compile("[µμ]");
    private static final Pattern UNSEEN = Pattern.compile("[\\uFEFF\\u200B\\x00\\x1A]");

    private final Path path;
    private final Map<String, Map<String, String>> sections = new HashMap<>();

    private SettingsFile(Path path) {
        this.path = path;
    }

    /** Of a key that a section repeats, the first counts. */
    static SettingsFile read(Path path) {
        if (InputFiles.size(path) > LARGEST) {
            throw new BadInputException(
                    InputFiles.describe(path) + " is past the limit of 4 MB for a scanner's settings. Check the name.");
        }
        SettingsFile file = new SettingsFile(path);
        Map<String, String> section = new HashMap<>();
        for (String line : lines(path)) {
            int sign = line.indexOf('=');
            if (line.startsWith("[") && line.endsWith("]")) {
                section = file.sections.computeIfAbsent(
                        bare(line.substring(1, line.length() - 1)), title -> new HashMap<>());
            } else if (sign > 0) {
                section.putIfAbsent(
                        bare(line.substring(0, sign)),
                        unquoted(line.substring(sign + 1).strip()));
            }
        }
        return file;
    }

    /** The lines of a text from Windows, without their margins and the marks that editors leave. */
    static Iterable<String> lines(Path path) {
        String text = UNSEEN.matcher(InputFiles.text(path)).replaceAll("").replace('\u00A0', ' ');
        return () -> text.lines().map(String::strip).iterator();
    }

    /** A number with a decimal point or comma. */
    static OptionalDouble decimal(String text) {
        return Numbers.parse(text.replace(',', '.').replace('−', '-'));
    }

    Path path() {
        return path;
    }

    Path folder() {
        return path.toAbsolutePath().resolveSibling("");
    }

    /** The file's name without its ending. */
    String stem() {
        return Folders.name(path).replaceFirst("\\.[^.]*$", "");
    }

    boolean has(String title) {
        return sections.containsKey(bare(title));
    }

    /** A section, which is empty if the file lacks it. */
    Section section(String title) {
        return new Section(path, title, sections.getOrDefault(bare(title), Map.of()));
    }

    private static String bare(String name) {
        return MICRO.matcher(SPACE.matcher(name).replaceAll("").toLowerCase(Locale.ROOT))
                .replaceAll("u");
    }

    private static String unquoted(String value) {
        boolean quoted = value.length() > 1 && value.startsWith("\"") && value.endsWith("\"");
        return quoted ? value.substring(1, value.length() - 1).strip() : value;
    }

    /** The values under one title. An empty value counts as absent, and one that makes no sense is refused. */
    record Section(Path file, String title, Map<String, String> values) {
        Optional<String> text(String key) {
            return Optional.ofNullable(values.get(bare(key))).filter(value -> !value.isEmpty());
        }

        /** Whether a value starts with one of some words, as {@code ON (3)} does. */
        boolean says(String key, String words) {
            return text(key)
                    .filter(value -> value.matches("(?is)(" + words + ")\\b.*"))
                    .isPresent();
        }

        Optional<Double> number(String key) {
            return text(key).map(value -> decimal(value).orElseThrow(() -> unfit(key, "a number")));
        }

        double numberOr(String key, double otherwise) {
            return number(key).orElse(otherwise);
        }

        double needed(String key) {
            return number(key).orElseThrow(() -> lacks(key));
        }

        double positive(String key) {
            double value = needed(key);
            if (value < 1e-12 || value > 1e12) {
                throw unfit(key, "a number above 0");
            }
            return value;
        }

        Optional<Double> positiveIfStated(String key) {
            return text(key).map(stated -> positive(key));
        }

        int count(String key, int most) {
            double value = needed(key);
            if (value != Math.rint(value) || value < 1 || value > most) {
                throw unfit(key, "a whole number from 1 to " + most);
            }
            return (int) value;
        }

        BadInputException lacks(String key) {
            return new BadInputException(InputFiles.describe(file) + " lacks " + key + " in [" + title
                    + "]. It may be cut short: copy it from the scanner again, or add that line.");
        }

        BadInputException unfit(String key, String wanted) {
            return new BadInputException(InputFiles.describe(file) + " has " + key + "="
                    + BadInputException.quote(text(key).orElse("")) + " in [" + title + "], which should be " + wanted
                    + ". Correct it, or copy the file from the scanner again.");
        }
    }
}
