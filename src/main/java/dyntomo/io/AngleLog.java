package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.io.AngleLine.Cell;
import dyntomo.scan.AngleUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sheet taken as a line for each view, with the angle in one of its columns. */
final class AngleLog {
    /** Fewer lines may start with 0, 1 by chance. */
    private static final int SHORTEST_COUNT = 3;

    private static final int MOST_NAMED = 6;

    private final AngleSheet sheet;
    private final List<AngleColumn> columns;
    private final Optional<AngleUnit> given;

    AngleLog(AngleSheet sheet, Optional<AngleUnit> given) {
        this.sheet = sheet;
        this.given = given;
        columns = sheet.columns();
    }

    /** Whether the first of several columns is a running number. */
    boolean isNumbered() {
        return columns.size() > 1 && columns.get(0).sweep().counts();
    }

    /** Whether the lines are plainly counted, from 0 or 1. */
    boolean isCounted() {
        return isNumbered()
                && columns.get(0).sweep().first() <= 1
                && sheet.body().size() >= SHORTEST_COUNT;
    }

    /** Whether the header tells angles from other columns, and does not just number the views of a frame. */
    boolean isTitled() {
        List<List<String>> angles = columns.stream()
                .filter(this::isCalledAngle)
                .map(column -> column.title().words())
                .toList();
        return !angles.isEmpty()
                && angles.stream().distinct().count() == angles.size()
                && columns.stream().anyMatch(column -> column.title().namesOther())
                && !(sheet.commasInDoubt()
                        && columns.stream()
                                .anyMatch(column -> column.title().words().size() > 2));
    }

    /** Whether the columns after the first are three or more and all vary, as the views of a frame do. */
    boolean isAllAngles() {
        return columns.size() > SHORTEST_COUNT
                && columns.stream().skip(1).allMatch(column -> degrees(column).isPlausible());
    }

    /** Whether there are columns to choose from. "1,5" may be one number, and is two only on good evidence. */
    boolean isPossible() {
        if (columns.isEmpty() || isTitled()) {
            return !columns.isEmpty();
        }
        if (!sheet.commasInDoubt()) {
            return isNumbered() || sheet.body().size() >= SHORTEST_COUNT;
        }
        if (!isNumbered()) {
            return false;
        }
        List<String> decimals = columns.get(1).cells().map(Cell::text).toList();
        boolean padded = decimals.stream().anyMatch(digits -> digits.length() > 1 && digits.startsWith("0"));
        boolean sameLength = decimals.stream().map(String::length).distinct().count() == 1;
        Sweep second = columns.get(1).sweep();
        return (!padded && !sameLength) || (second.isSteady() && second.makesTurns() && second.range() <= 360);
    }

    /** The column that the user names, by its number or its title. */
    AngleRows named(String name) {
        return rows(columns.stream()
                .filter(column -> name.equals(Integer.toString(column.number()))
                        || name.equalsIgnoreCase(column.title().text()))
                .findFirst()
                .or(() -> columns.stream()
                        .filter(column -> !column.title().words().isEmpty()
                                && name.equalsIgnoreCase(column.title().words().get(0)))
                        .findFirst())
                .orElseThrow(() -> new BadInputException("angle_column=" + BadInputException.quote(name)
                        + " is no column of numbers in the angles."
                        + (columns.isEmpty() ? " Leave it out." : " Give one of " + listed(columns) + "."))));
    }

    /** The column that holds angles. Titles decide, then which columns count or stand still, then the values. */
    AngleRows chosen() {
        List<AngleColumn> left = prefer(columns, column -> !column.title().namesOther());
        left = prefer(left, column -> column.sweep().range() > 0 || isCalledAngle(column));
        left = prefer(left, column -> isCalledAngle(column) || column.unit().isPresent());
        left = prefer(left, column -> column.sweep().range() > 0);
        left = prefer(left, this::isCalledAngle);
        left = prefer(withoutRunningNumber(left), this::isPlausible);
        left = prefer(left, column -> !column.sweep().countsRoughly() || makesTurns(column));
        left = byTurns(left);
        AngleColumn first =
                prefer(left, column -> column.title().namesMeasured()).get(0);
        if (!left.stream().allMatch(column -> degrees(first).agreesWith(degrees(column)))) {
            throw ambiguous(left);
        }
        if (first.sweep().counts() && first.sweep().first() == 1 && !isCalledAngle(first) && isFirst(first)) {
            throw new BadInputException("No column of the angles holds more than a running number. If column "
                    + first.number() + " does hold angles, give angle_column=" + first.number() + ".");
        }
        return rows(first);
    }

    private boolean isFirst(AngleColumn column) {
        return column.number() == 1 && !makesTurns(column);
    }

    /** Leaves out a first column that counts, unless it could be steps of one degree beside a clock. */
    private List<AngleColumn> withoutRunningNumber(List<AngleColumn> candidates) {
        AngleColumn first = candidates.get(0);
        List<AngleColumn> others = candidates.subList(1, candidates.size());
        if (others.isEmpty()
                || first.number() != columns.get(0).number()
                || !(first.sweep().counts() || first.sweep().countsRoughly())) {
            return candidates;
        }
        List<AngleColumn> rivals = others.stream().filter(this::isPlausible).toList();
        if (!makesTurns(first) || rivals.stream().anyMatch(rival -> !couldBeClock(rival))) {
            return others;
        }
        boolean afterName = sheet.body().get(0).cells().stream()
                .filter(cell -> cell.place().compareTo(first.place()) < 0)
                .anyMatch(cell -> cell.text().matches(".*[0-9]\\.\\p{L}[\\p{L}0-9]*+"));
        boolean decimals = first.cells().allMatch(cell -> cell.text().contains("."));
        if (rivals.isEmpty()
                || afterName
                || (decimals && rivals.stream().allMatch(rival -> rival.sweep().first() > 0))) {
            return List.of(first);
        }
        if (first.sweep().first() > 0) {
            return others;
        }
        throw ambiguous(Stream.concat(Stream.of(first), rivals.stream()).toList());
    }

    private boolean couldBeClock(AngleColumn column) {
        Sweep sweep = degrees(column);
        return sweep.isSteady()
                && sweep.first() >= 0
                && !(sweep.first() == 0 && sweep.isShortScan())
                && !makesTurns(column)
                && !makesTurnsInRadians(column);
    }

    private boolean isPlausible(AngleColumn column) {
        return degrees(column).isPlausible() || makesTurnsInRadians(column);
    }

    private static BadInputException ambiguous(List<AngleColumn> candidates) {
        return new BadInputException("The angles could be in more than one column: " + listed(candidates)
                + ". Name the right one, as in angle_column="
                + candidates.get(0).number() + ".");
    }

    /** Angles make turns, and only they go back and forth over one. A clock makes a turn by chance alone. */
    private List<AngleColumn> byTurns(List<AngleColumn> candidates) {
        List<AngleColumn> turning = prefer(
                prefer(candidates, column -> makesTurns(column) || makesTurnsInRadians(column)),
                column -> !column.sweep().isSteady() && (makesTurns(column) || makesTurnsInRadians(column)));
        AngleColumn first = prefer(turning, this::makesTurns).get(0);
        if (!first.sweep().isSteady()) {
            return prefer(turning, this::makesTurns);
        }
        // A short scan that comes before it may be the angles all the same.
        return candidates.stream()
                .filter(column -> turning.contains(column)
                        ? makesTurns(column) || column.number() <= first.number()
                        : column.number() < first.number() && degrees(column).isShortScan())
                .toList();
    }

    /** A title such as "Angle log, sample A" may stand over a running number by chance. */
    private boolean isCalledAngle(AngleColumn column) {
        boolean byChance = isNumbered()
                && column.number() == columns.get(0).number()
                && !columns.get(1).title().namesOther()
                && column.title().words().size() > 1
                && column.title().unit().isEmpty();
        return column.title().namesAngle() && !byChance;
    }

    private boolean makesTurns(AngleColumn column) {
        return degrees(column).makesTurns();
    }

    private boolean makesTurnsInRadians(AngleColumn column) {
        return AngleScale.of(given, unit(column)).isEmpty()
                && column.sweep().range() <= 2.02 * Math.PI
                && !column.sweep().isWhole()
                && column.sweep().map(Math::toDegrees).makesTurns();
    }

    private Sweep degrees(AngleColumn column) {
        return column.sweep().map(AngleScale.of(given, unit(column)).orElse(AngleScale.DEGREES)::degrees);
    }

    private Optional<AngleScale> unit(AngleColumn column) {
        // A unit over another column is that column's own.
        return column.unit()
                .or(() -> sheet.headUnit(title -> title.isAboutAngles()
                        && columns.stream().noneMatch(other -> other.title().equals(title))));
    }

    private AngleRows rows(AngleColumn column) {
        return new AngleRows(column.rows(), unit(column), isNumbered());
    }

    /** Those that pass a test, or all if none does. */
    private static List<AngleColumn> prefer(List<AngleColumn> candidates, Predicate<AngleColumn> test) {
        List<AngleColumn> passed = candidates.stream().filter(test).toList();
        return passed.isEmpty() ? candidates : passed;
    }

    private static String listed(List<AngleColumn> candidates) {
        return candidates.stream()
                        .limit(MOST_NAMED)
                        .map(column -> column.number() + " ("
                                + (column.title().text().isEmpty()
                                        ? "from " + Numbers.text(column.sweep().first())
                                        : BadInputException.quote(column.title().text()))
                                + ")")
                        .collect(Collectors.joining(", "))
                + (candidates.size() > MOST_NAMED ? " and more" : "");
    }
}
