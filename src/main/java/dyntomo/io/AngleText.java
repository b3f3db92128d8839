package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.io.AngleLine.Cell;
import dyntomo.io.AngleLine.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the lines of a text that hold angles, as people, spreadsheets and motors write them. */
final class AngleText {
    private static final int BYTES_A_CHARACTER = 40;
    private static final int BYTES_A_LINE = 300;

    /** So many lines of words and numbers are a log, and not titles. */
    private static final int SHORTEST_LOG = 4;

    /** A header may have so many lines of bare numbers. */
    private static final int NUMBERS_IN_HEADER = 4;

    private static final Pattern DECIMAL_COMMA = Pattern.compile("(?<=[0-9]),(?=[0-9])");
    private static final Pattern TWO_POINTS = Pattern.compile("[0-9],[0-9]++,[0-9]");
    private static final Pattern OTHER_SEPARATOR = Pattern.compile("[0-9]\\p{Co}?(?:[;\t|:]|,? )[ +-]*+[0-9]");
    private static final Pattern COMMA_AT_TEXT = Pattern.compile("^[^;\t|]*(?:[0-9],\\p{L}|\\p{L},[0-9])[^;\t|]*+$");

    private final List<AngleLine> all;

    /** The lines that are neither empty nor comments. */
    private final List<AngleLine> filled;

    private AngleText(List<AngleLine> all) {
        this.all = all;
        filled = all.stream().filter(line -> !line.cells().isEmpty()).toList();
    }

    /** Each way that a text can be read, the likelier first. There is at least one. */
    static List<AngleSheet> readings(String text) {
        Memory.require(
                (double) BYTES_A_CHARACTER * text.length()
                        + (double) BYTES_A_LINE * text.lines().count(),
                "the length of the file of angles");
        List<AngleLine> lines = new ArrayList<>();
        text.lines().forEach(line -> lines.add(AngleLine.of(lines.size() + 1, line)));
        AngleText whole = new AngleText(lines);
        List<AngleSheet> sheets = whole.bodies()
                .filter(body -> !body.isEmpty())
                .distinct()
                .flatMap(whole::sheets)
                .toList();
        if (sheets.isEmpty()) {
            throw new BadInputException(
                    "No angles were found. Give numbers, with a row for each frame or in one list.");
        }
        return sheets;
    }

    /** Words mark a title, unless the lines of numbers have words in the same places. */
    private Stream<List<AngleLine>> bodies() {
        List<AngleLine> valued = filled.stream().filter(AngleLine::hasValues).toList();
        if (valued.isEmpty()) {
            return Stream.empty();
        }
        Set<Place> places = AngleSheet.commonPlaces(valued);
        Optional<String> lead =
                valued.stream()
                        .collect(Collectors.groupingBy(AngleLine::lead, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .filter(entry -> 4 * entry.getValue() >= 3L * valued.size())
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .or(() -> valued.stream()
                                .max(Comparator.comparingLong(line -> line.cells().stream()
                                        .filter(Cell::isNumber)
                                        .count()))
                                .map(AngleLine::lead)
                                .filter(String::isEmpty));
        Predicate<AngleLine> title = line -> line.isWordy() && !fills(line, places);
        boolean remarks = 2 * valued.stream().filter(AngleLine::endsInRemark).count() > valued.size();
        List<AngleLine> bare = without(
                line -> line.isWordy()
                        && !(remarks && line.endsInRemark())
                        && !(places.size() > 2 && fills(line, places) && lead.equals(Optional.of(line.lead()))),
                title);
        List<AngleLine> wordy = lead.equals(Optional.of("")) ? List.of() : without(title, title);
        List<AngleLine> alike = without(
                title.or(line ->
                        line.isWordy() && lead.isPresent() && !lead.get().equals(line.lead())),
                title);
        boolean log = alike.size() >= SHORTEST_LOG
                && 2 * alike.stream().filter(AngleLine::isWordy).count() > alike.size()
                && 2 * bare.size() < alike.size()
                && (bare.isEmpty() || alike.contains(bare.get(0)));
        return log ? Stream.of(alike, wordy, bare) : Stream.of(bare, alike, wordy);
    }

    /** Whether a line has values where the others do. Of three or more, one may be spoilt. */
    private static boolean fills(AngleLine line, Set<Place> places) {
        long values = line.cells().stream()
                .filter(cell -> cell.isValue() && places.contains(cell.place()))
                .count();
        boolean spoilt = values > 1
                && values == places.size() - 1
                && line.cells().stream()
                                .filter(cell -> places.contains(cell.place()))
                                .count()
                        == places.size();
        return values > 0 && (values == places.size() || spoilt);
    }

    /** The lines between the titles and the footers, without the remarks among them. */
    private List<AngleLine> without(Predicate<AngleLine> atTheEnds, Predicate<AngleLine> between) {
        int first = 0;
        int end = filled.size();
        while (first < end && atTheEnds.test(filled.get(first))) {
            first++;
        }
        while (end > first && atTheEnds.test(filled.get(end - 1))) {
            end--;
        }
        int start = first;
        int stop = end;
        // A header that has lines of numbers ends with the titles of the columns.
        int body = IntStream.range(start + 1, Math.min(stop, start + NUMBERS_IN_HEADER + 1))
                .filter(index -> start > 0 && 2 * (index - start) < stop - index && endsHeader(index, start))
                .map(index -> index + 1)
                .max()
                .orElse(start);
        String above = body > 0 ? filled.get(body - 1).lead() : "";
        return filled.subList(body, stop).stream()
                .filter(line -> !(between.test(line) && isRemark(line, above)))
                .toList();
    }

    private boolean endsHeader(int index, int start) {
        AngleLine line = filled.get(index);
        return !line.hasValues()
                && !line.lead().equals(filled.get(start - 1).lead())
                && AngleTitle.cuts(line).stream().flatMap(List::stream).anyMatch(AngleTitle::namesAngle);
    }

    /** One word by itself may stand for a lost angle, unless it repeats the title. */
    private static boolean isRemark(AngleLine line, String title) {
        return (!title.isEmpty() && line.lead().equals(title))
                || line.cells().stream()
                                .takeWhile(cell -> !cell.isValue())
                                .filter(Cell::isWord)
                                .count()
                        > 1;
    }

    /** A comma between digits parts two numbers, or is a decimal mark. */
    private Stream<AngleSheet> sheets(List<AngleLine> body) {
        List<AngleLine> head = all.subList(0, body.get(0).number() - 1).stream()
                .filter(line -> !line.written().isBlank())
                .toList();
        boolean parts = !any(body, DECIMAL_COMMA)
                || any(body, TWO_POINTS)
                || body.stream()
                        .flatMap(line -> line.cells().stream())
                        .anyMatch(cell -> cell.isNumber() && cell.text().contains("."));
        if (parts) {
            return Stream.of(new AngleSheet(head, body, false));
        }
        AngleSheet pointed = new AngleSheet(
                head,
                body.stream()
                        .map(line ->
                                line.withText(DECIMAL_COMMA.matcher(line.text()).replaceAll(".")))
                        .toList(),
                false);
        // Beside another separator, or in only some rows of a column, a comma is a decimal mark.
        if ((any(body, OTHER_SEPARATOR) && !any(body, COMMA_AT_TEXT))
                || body.stream().anyMatch(line -> !line.text().contains(","))) {
            return Stream.of(pointed, new AngleSheet(head, body, true))
                    .limit(body.stream().anyMatch(AngleLine::isWordy) ? 2 : 1);
        }
        return Stream.of(new AngleSheet(head, body, true), pointed);
    }

    private static boolean any(List<AngleLine> lines, Pattern pattern) {
        return lines.stream().anyMatch(line -> pattern.matcher(line.text()).find());
    }
}
