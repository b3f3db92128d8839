package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of a file of angles.
 *
 * @param number from 1
 * @param written the line with its comment, brackets and quotes
 * @param text what holds values; a unit after a number has become a mark
 */
record AngleLine(int number, String written, String text, List<Cell> cells) {
    private static final List<AngleScale> SCALES = List.of(AngleScale.values());

    /** The mark of the first scale, from Unicode's private characters. The others follow it. */
    private static final char MARK = 0xE000;

    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\p{Co}\\x00\\x1a]");
    private static final Pattern COMMENT = Pattern.compile("(?:#(?![A-Z/0]{3,6}[!?]|N/A)|%|//).*");

    /** A unit after a number. Other code pages turn a degree sign into one or two strange letters. */
    private static final Pattern SUFFIX = Pattern.compile("(?i)(?<=[0-9.]) ?([^\\x00-\\x7f]{1,2}|deg(?:ree)?s?"
            + "|(?:[muμ]|milli|micro)?rad(?:ian)?s?)(?![a-z0-9])");

    private static final Pattern CLOCK =
            Pattern.compile("(?<![0-9.:])[0-9]{1,2}:[0-5][0-9]:[0-5][0-9](?:\\.[0-9]++|,[0-9]{3}(?=[ ;\t]))?+"
                    + "(?:[+-][0-9:]++)?+(?![0-9])"
                    + "|(?<=[-/.][0-9]{2,4}[ T])[0-9]{1,2}:[0-5][0-9](?![0-9.])");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"");
    private static final Pattern DECIMAL = Pattern.compile("( *+[+-]?+[0-9]++),([0-9]++\\p{Co}?+ *+)");
    private static final Pattern SEPARATOR = Pattern.compile(" ?[,;\t|] ?");

    /** A colon or an equals sign separates too, but in a title it does not part the words from their numbers. */
    private static final Pattern ANY_SEPARATOR = Pattern.compile(" ?(?:[:=]\t?|[,;\t|]) ?");

    private static final Pattern MISSING = Pattern.compile("(?i)[+-]?(?:nan|n/?a|null|none|inf(?:inity)?)|#.*");
    private static final Pattern WORD = Pattern.compile("\\p{L}{2}");

    /** Where a cell is: between which separators, and after how many spaces there. Both count from 0. */
    record Place(int field, int word) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            return field != other.field ? Integer.compare(field, other.field) : Integer.compare(word, other.word);
        }
    }

    /** A word or a number. The value of anything but a number is NaN. */
    record Cell(
            Place place,
            String text,
            double value,
            @Nullable AngleScale unit) {
        boolean isNumber() {
            return !Double.isNaN(value);
        }

        /** Whether this is a number, or says that one is missing. */
        boolean isValue() {
            return isNumber() || MISSING.matcher(text).matches();
        }

        boolean isText() {
            return !text.isEmpty() && !isValue();
        }

        boolean isWord() {
            return isText() && WORD.matcher(text).find();
        }
    }

    static AngleLine of(int number, String line) {
        String plain = INVISIBLE.matcher(line).replaceAll("");
        String written = Normalizer.normalize(plain.replace('º', '°').replace('˚', '°'), Normalizer.Form.NFKC)
                .replace('−', '-')
                .replace('–', '-');
        String marked = SUFFIX.matcher(written)
                .replaceAll(found -> AngleScale.named(found.group(1))
                        .map(scale -> String.valueOf((char) (MARK + SCALES.indexOf(scale))))
                        .orElse(""));
        String unquoted = QUOTED.matcher(marked)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group().length() == marked.length()
                                        && !DECIMAL.matcher(found.group(1)).matches()
                                ? found.group(1)
                                : asOneCell(found.group(1))));
        String text = CLOCK.matcher(COMMENT.matcher(unquoted).replaceFirst(""))
                .replaceAll("_")
                .replaceAll("[\"'\\[\\](){}°]", "")
                .replaceAll(" ++", " ")
                .replaceAll("^ | $", "");
        return new AngleLine(number, written, text, cells(text));
    }

    private static String asOneCell(String quoted) {
        Matcher decimal = DECIMAL.matcher(quoted);
        if (decimal.matches()) {
            return decimal.replaceAll("$1.$2");
        }
        return WORD.matcher(quoted).find() ? quoted.replaceAll("[,;\t|%#]", "_") : quoted;
    }

    /** The cells of a line, without the empty ones at its end. */
    private static List<Cell> cells(String text) {
        List<Cell> cells = new ArrayList<>();
        String[] fields = ANY_SEPARATOR.split(text, -1);
        for (int field = 0; field < fields.length; field++) {
            String[] words = fields[field].split(" ", -1);
            for (int word = 0; word < words.length; word++) {
                cells.add(cell(new Place(field, word), words[word]));
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).text.isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return List.copyOf(cells);
    }

    private static Cell cell(Place place, String word) {
        int mark = word.isEmpty() ? -1 : word.charAt(word.length() - 1) - MARK;
        AngleScale unit = mark >= 0 && mark < SCALES.size() ? SCALES.get(mark) : null;
        String bare = unit == null ? word : word.substring(0, word.length() - 1);
        return new Cell(place, bare, Numbers.parse(bare).orElse(Double.NaN), unit);
    }

    AngleLine withText(String other) {
        return new AngleLine(number, written, other, cells(other));
    }

    Optional<Cell> at(Place place) {
        return cells.stream().filter(cell -> cell.place.equals(place)).findFirst();
    }

    boolean hasValues() {
        return cells.stream().anyMatch(Cell::isValue);
    }

    /** Whether the line reads as a title, a header or a footer, and not as a row with a mistake in it. */
    boolean isWordy() {
        if (cells.stream().noneMatch(Cell::isWord)) {
            return !hasValues();
        }
        List<String> fields =
                SEPARATOR.splitAsStream(text).filter(field -> !field.isEmpty()).toList();
        long values = fields.stream()
                .filter(field -> cell(new Place(0, 0), field).isValue())
                .count();
        return 2 * values <= fields.size();
    }

    /** Whether the line is numbers, and then a field of text. */
    boolean endsInRemark() {
        List<Cell> rest = cells.stream().dropWhile(cell -> !cell.isText()).toList();
        return !rest.isEmpty()
                && cells.get(0).isValue()
                && rest.get(0).place.word == 0
                && rest.stream().noneMatch(Cell::isValue);
    }

    /** The letters before the first value, which the lines of a log share. */
    String lead() {
        StringBuilder letters = new StringBuilder();
        cells.stream().takeWhile(cell -> !cell.isValue()).forEach(cell -> letters.append(cell.text));
        return letters.toString().replaceAll("\\P{L}", "");
    }

    /** The refusal of something else where an angle should be. */
    BadInputException notAnAngle(String found) {
        return new BadInputException("The angles have "
                + (found.isEmpty() ? "a gap" : BadInputException.quote(found.replaceAll("\\p{Co}", "")))
                + " in row " + number + ". Put a number there.");
    }
}
