package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.scan.AngleUnit;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The numbers in a file of angles, as people and spreadsheets save them.
 *
 * @param readings the rows of numbers, in each way that the text can be read; the likelier way comes first
 * @param unit the one unit that the text names, if it does
 */
record AngleText(List<List<double[]>> readings, @Nullable AngleUnit unit) {
    private static final Pattern COMMENT = Pattern.compile("(?:#(?![A-Z/0]{3,6}[!?]|N/A)|%|//).*");
    private static final Pattern DEGREES = Pattern.compile("(?i)°|(?<![a-z])deg(?:rees?)?(?![a-z])");
    private static final Pattern RADIANS = Pattern.compile("(?i)(?<![a-z])rad(?:ians?)?(?![a-z])");

    /** A unit after a number. Other code pages turn a degree sign into one or two strange letters. */
    private static final Pattern SUFFIX =
            Pattern.compile("(?i)(?<=[0-9.]) ?(?:[^\\x00-\\x7f]{1,2}|deg(?:rees?)?|rad(?:ians?)?)(?![a-z0-9])");

    private static final Pattern MISSING = Pattern.compile("(?i)[+-]?(?:nan|n/?a|null|none|inf(?:inity)?)|#.*");
    private static final Pattern WORD = Pattern.compile("\\p{L}{2}");
    private static final Pattern QUOTED_DECIMAL = Pattern.compile("\"( *+[+-]?+[0-9]++),([0-9]++ *+)\"");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<=[0-9]),(?=[0-9])");
    private static final Pattern SEPARATOR = Pattern.compile(" ?[,;\t|] ?");
    private static final Pattern OTHER_SEPARATOR = Pattern.compile("[0-9](?:[;\t|]|,? )[ +-]*+[0-9]");

    private record Line(int number, String text) {}

    static AngleText parse(String text) {
        List<Line> lines = new ArrayList<>();
        text.lines().forEach(line -> lines.add(new Line(lines.size() + 1, clean(line))));
        lines.removeIf(line -> cells(line.text).isEmpty());
        int first = 0;
        int end = lines.size();
        while (first < end && isTitle(lines.get(first).text)) {
            first++;
        }
        while (end > first && isTitle(lines.get(end - 1).text)) {
            end--;
        }
        if (first == end) {
            throw new BadInputException(
                    "No angles were found. Give numbers, with a row for each frame or in one list.");
        }
        boolean degrees = DEGREES.matcher(text).find();
        boolean radians = RADIANS.matcher(text).find();
        AngleUnit unit = degrees == radians ? null : degrees ? AngleUnit.DEGREES : AngleUnit.RADIANS;
        return new AngleText(readings(lines.subList(first, end)), unit);
    }

    private static String clean(String line) {
        String plain = line.replaceAll("[\\p{Cf}\\x00\\x1a°º˚]", "").replaceAll("[−–]", "-");
        plain = COMMENT.matcher(Normalizer.normalize(plain, Normalizer.Form.NFKC))
                .replaceFirst("");
        plain = QUOTED_DECIMAL.matcher(SUFFIX.matcher(plain).replaceAll("")).replaceAll("$1.$2");
        return plain.replaceAll("[\"'\\[\\](){}]", "").replaceAll(" ++", " ").replaceAll("^ | $", "");
    }

    private static List<List<double[]>> readings(List<Line> lines) {
        boolean commas =
                lines.stream().anyMatch(line -> DECIMAL_COMMA.matcher(line.text).find());
        if (!commas || lines.stream().anyMatch(line -> line.text.contains("."))) {
            return List.of(numbers(lines));
        }
        List<Line> pointed = lines.stream()
                .map(line ->
                        new Line(line.number, DECIMAL_COMMA.matcher(line.text).replaceAll(".")))
                .toList();
        if (pointed.stream().anyMatch(line -> line.text.matches(".*\\.[0-9]++\\..*"))) {
            return List.of(numbers(lines));
        }
        // Beside another separator, or in only some rows of a column, a comma is a decimal mark.
        boolean decimal = lines.stream()
                .anyMatch(line -> OTHER_SEPARATOR.matcher(line.text).find() || !line.text.contains(","));
        return decimal ? List.of(numbers(pointed)) : List.of(numbers(lines), numbers(pointed));
    }

    private static List<double[]> numbers(List<Line> lines) {
        // A spreadsheet's empty columns on the left are in every row.
        int margin = lines.stream()
                .mapToInt(line -> (int)
                        cells(line.text).stream().takeWhile(String::isEmpty).count())
                .min()
                .orElse(0);
        // So is a column of remarks on the right.
        boolean remarks = lines.stream()
                .allMatch(line ->
                        withoutRemark(line.text).size() < cells(line.text).size());
        return lines.stream()
                .map(line -> (remarks ? withoutRemark(line.text) : cells(line.text))
                        .stream()
                                .skip(margin)
                                .mapToDouble(cell -> Numbers.parse(cell)
                                        .orElseThrow(() -> new BadInputException("The angles have "
                                                + (cell.isEmpty() ? "a gap" : BadInputException.quote(cell))
                                                + " in row " + line.number + ". Put a number there.")))
                                .toArray())
                .toList();
    }

    /** The cells of a line without the words at its end. */
    private static List<String> withoutRemark(String line) {
        List<String> cells = cells(line);
        int end = cells.size();
        while (end > 1 && !isValue(cells.get(end - 1)) && cells.get(end - 1).matches("\\p{L}\\D*")) {
            end--;
        }
        return cells.subList(0, end);
    }

    /** The cells of a line, without the empty ones at its end. */
    private static List<String> cells(String line) {
        List<String> cells = SEPARATOR
                .splitAsStream(line)
                .flatMap(cell -> Arrays.stream(cell.split(" ", -1)))
                .collect(Collectors.toCollection(ArrayList::new));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** Whether a line is a title, a header or a footer, and not a row with a mistake in it. */
    private static boolean isTitle(String line) {
        List<String> cells = cells(line);
        List<String> fields =
                SEPARATOR.splitAsStream(line).filter(field -> !field.isEmpty()).toList();
        if (2 * fields.stream().filter(AngleText::isValue).count() > fields.size()) {
            return false;
        }
        return cells.stream().noneMatch(AngleText::isValue)
                || cells.stream()
                        .anyMatch(cell -> !isValue(cell) && WORD.matcher(cell).find());
    }

    private static boolean isValue(String cell) {
        return Numbers.parse(cell).isPresent() || MISSING.matcher(cell).matches();
    }
}
