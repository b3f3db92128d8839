package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.io.AngleLine.Cell;
import dyntomo.io.AngleLine.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One reading of a text of angles, as rows or as columns.
 *
 * @param head the titles and comments above the numbers
 * @param commasInDoubt whether commas that were taken to part numbers could be decimal marks
 */
record AngleSheet(List<AngleLine> head, List<AngleLine> body, boolean commasInDoubt) {
    /** A wider sheet is no log. */
    private static final int MOST_COLUMNS = 200;

    /** The titles of the columns, their units and a rule lie within so many lines above the numbers. */
    private static final int HEADER_LINES = 3;

    private static final Pattern MISTYPED_NUMBER = Pattern.compile("[+-]?+[0-9.]++\\p{L}[\\p{L}0-9.]*+");
    private static final Pattern REMARK = Pattern.compile("\\p{L}\\D*+");
    private static final Pattern OTHER_UNIT = Pattern.compile("s|sec|ms|min|[mμunc]m|m?A|k?V|C|K");

    /** The places where most lines have a number. */
    static Set<Place> commonPlaces(List<AngleLine> lines) {
        Map<Place, Integer> counts = new HashMap<>();
        lines.forEach(line -> line.cells().stream()
                .filter(Cell::isNumber)
                .forEach(cell -> counts.merge(cell.place(), 1, Integer::sum)));
        counts.values().removeIf(count -> 2 * count <= lines.size());
        return new TreeSet<>(counts.keySet());
    }

    /** The numbers of each line. Columns of text and empty columns are left out, and any other text is refused. */
    AngleRows rows() {
        boolean remarks = body.stream()
                .allMatch(line ->
                        withoutRemark(line.cells()).size() < line.cells().size());
        boolean spaced = body.stream()
                .flatMap(line -> line.cells().stream())
                .allMatch(cell -> cell.place().field() == 0);
        ToIntFunction<Cell> column =
                cell -> spaced ? cell.place().word() : cell.place().field();
        List<List<Cell>> lines = body.stream()
                .map(line -> remarks ? withoutRemark(line.cells()) : line.cells())
                .toList();
        Predicate<Cell> kept = inColumnOfNumbers(lines, column, spaced);
        List<double[]> rows = new ArrayList<>();
        List<Cell> used = new ArrayList<>();
        for (int index = 0; index < lines.size(); index++) {
            List<Cell> cells = lines.get(index).stream().filter(kept).collect(Collectors.toCollection(ArrayList::new));
            while (!cells.isEmpty() && cells.get(cells.size() - 1).text().isEmpty()) {
                cells.remove(cells.size() - 1);
            }
            Optional<Cell> bad = cells.stream().filter(cell -> !cell.isNumber()).findFirst();
            if (bad.isPresent() || cells.isEmpty()) {
                throw body.get(index).notAnAngle(bad.map(Cell::text).orElse(""));
            }
            rows.add(cells.stream().mapToDouble(Cell::value).toArray());
            cells.stream().filter(cell -> cell.unit() != null).forEach(used::add);
        }
        Optional<AngleScale> unit = suffix(used.stream()).or(() -> headUnit(title -> !title.namesOther()));
        return new AngleRows(rows, unit, false);
    }

    private static Predicate<Cell> inColumnOfNumbers(
            List<List<Cell>> lines, ToIntFunction<Cell> column, boolean spaced) {
        if (lines.size() == 1) {
            int first = lines.get(0).stream()
                    .filter(cell -> !cell.text().isEmpty() && !cell.isWord())
                    .mapToInt(column)
                    .findFirst()
                    .orElse(0);
            return cell -> column.applyAsInt(cell) >= first;
        }
        // Numbers speak for a column and text against it. Without a word, the text must be in every line.
        Map<Integer, Integer> numbers = new HashMap<>();
        Map<Integer, Integer> words = new HashMap<>();
        Map<Integer, Integer> texts = new HashMap<>();
        for (List<Cell> line : lines) {
            for (Cell cell : line) {
                if (!cell.text().isEmpty() && (spaced || cell.place().word() == 0)) {
                    boolean number = cell.isValue()
                            || MISTYPED_NUMBER.matcher(cell.text()).matches();
                    (number ? numbers : cell.isWord() ? words : texts).merge(column.applyAsInt(cell), 1, Integer::sum);
                }
            }
        }
        return cell -> {
            int at = column.applyAsInt(cell);
            int number = numbers.getOrDefault(at, 0);
            int word = words.getOrDefault(at, 0);
            int text = word + texts.getOrDefault(at, 0);
            return number + text > 0 && !(text > number && (word > 0 || text == lines.size()));
        };
    }

    private static List<Cell> withoutRemark(List<Cell> cells) {
        int end = cells.size();
        while (end > 1
                && cells.get(end - 1).isText()
                && REMARK.matcher(cells.get(end - 1).text()).matches()) {
            end--;
        }
        return cells.subList(0, end);
    }

    /** The one unit that follows numbers. */
    static Optional<AngleScale> suffix(Stream<Cell> cells) {
        List<AngleScale> units =
                cells.flatMap(cell -> Stream.ofNullable(cell.unit())).distinct().toList();
        if (units.size() > 1) {
            throw new BadInputException("The angles are written in more than one unit. Give them all in the same.");
        }
        return units.stream().findFirst();
    }

    /** The unit of the nearest line above the numbers whose titles state just one. */
    Optional<AngleScale> headUnit(Predicate<AngleTitle> counts) {
        for (int index = head.size() - 1; index >= 0; index--) {
            List<AngleScale> units = AngleTitle.cuts(head.get(index)).stream()
                    .limit(1)
                    .flatMap(List::stream)
                    .filter(counts)
                    .flatMap(title -> title.unit().stream())
                    .distinct()
                    .toList();
            if (units.size() == 1) {
                return Optional.of(units.get(0));
            }
        }
        return Optional.empty();
    }

    /** The columns that hold a number in most lines. */
    List<AngleColumn> columns() {
        Set<Place> places = commonPlaces(body);
        if (body.size() < 2 || places.size() > MOST_COLUMNS) {
            return List.of();
        }
        AngleLine typical = body.stream()
                .filter(line -> places.stream().allMatch(place -> line.at(place).isPresent()))
                .findFirst()
                .orElse(body.get(0));
        List<Cell> cells = typical.cells();
        boolean byField = places.stream().allMatch(place -> place.word() == 0);
        List<AngleColumn> columns = new ArrayList<>();
        for (int index = 0; index < cells.size(); index++) {
            Place place = cells.get(index).place();
            if (places.contains(place)) {
                AngleTitle title = title(cells, index);
                columns.add(AngleColumn.of(
                        byField ? place.field() + 1 : index + 1,
                        title.text().isEmpty() ? label(cells, index) : title,
                        place,
                        body));
            }
        }
        return columns;
    }

    /** What the lines of the header say over a cell, if they have as many titles as a line has fields or cells. */
    private AngleTitle title(List<Cell> cells, int index) {
        int fields = cells.get(cells.size() - 1).place().field() + 1;
        AngleTitle found = AngleTitle.NONE;
        for (AngleLine line : head.subList(Math.max(0, head.size() - HEADER_LINES), head.size())) {
            // Only commas in the header show that those below it part columns.
            List<List<AngleTitle>> cuts = AngleTitle.cuts(line).stream()
                    .limit(commasInDoubt ? 1 : Long.MAX_VALUE)
                    .toList();
            // A column of remarks at the end may be empty.
            boolean longer = fields > 1 && !cuts.isEmpty() && cuts.get(0).size() == fields + 1;
            Optional<AngleTitle> own = cuts.stream()
                    .filter(titles -> fields > 1 && titles.size() == fields)
                    .map(titles -> titles.get(cells.get(index).place().field()))
                    .findFirst()
                    .or(() -> cuts.stream()
                            .filter(titles -> titles.size() == cells.size())
                            .map(titles -> titles.get(index))
                            .findFirst())
                    .or(() -> longer
                            ? Optional.of(
                                    cuts.get(0).get(cells.get(index).place().field()))
                            : Optional.empty());
            if (own.isPresent()) {
                // Only a line of units or a rule adds to the line above it.
                boolean adds = own.get().words().isEmpty()
                        || (own.get().words().size() == 1 && own.get().unit().isPresent());
                found = adds ? found.and(own.get()) : own.get();
            }
        }
        return found;
    }

    /** A log with no header may have a unit after each number, or a name before it. */
    private static AngleTitle label(List<Cell> cells, int index) {
        return IntStream.of(index + 1, index - 1)
                .filter(beside -> beside >= 0 && beside < cells.size())
                .filter(beside -> beside > index
                        ? OTHER_UNIT.matcher(cells.get(beside).text()).matches()
                                && cells.get(beside).place().word() > 0
                        : cells.get(beside).text().matches("\\p{L}[\\p{L}_]++")
                                && !OTHER_UNIT.matcher(cells.get(beside).text()).matches())
                .mapToObj(beside -> new AngleTitle(cells.get(beside).text()))
                .findFirst()
                .orElse(AngleTitle.NONE);
    }
}
