package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.scan.AngleUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells a table with a row a frame from a log with a line a view. The scan's counts decide, and then the numbers. */
final class AngleLayout {
    /** In a shorter log, one line too many is likelier a wrong file than a closing view. */
    private static final int SHORTEST_CLOSED = 10;

    private final @Nullable Integer views;
    private final @Nullable Integer frames;
    private final Optional<AngleUnit> unit;

    AngleLayout(@Nullable Integer views, @Nullable Integer frames, Optional<AngleUnit> unit) {
        this.views = views;
        this.frames = frames;
        this.unit = unit;
    }

    /** The likeliest reading that fits the scan. If none does, it gives the likeliest of all, or its refusal. */
    AngleRows read(String text, @Nullable String column) {
        List<Supplier<AngleRows>> ways = new ArrayList<>();
        for (AngleSheet sheet : AngleText.readings(text)) {
            AngleLog log = new AngleLog(sheet, unit);
            ways.addAll(column == null ? ways(sheet, log) : List.of(() -> log.named(column)));
        }
        for (Supplier<AngleRows> way : ways) {
            Optional<AngleRows> rows = attempt(way).filter(this::fits);
            if (rows.isPresent()) {
                return rows.get();
            }
        }
        return ways.get(0).get();
    }

    /** Whether a numbered log has one line more than the scan has views, as scanners write when they close a turn. */
    boolean hasClosingLine(AngleRows rows) {
        return rows.numbered()
                && frames != null
                && rows.count() > SHORTEST_CLOSED
                && !fits(rows)
                && fits(rows.withoutLastRow());
    }

    private List<Supplier<AngleRows>> ways(AngleSheet sheet, AngleLog log) {
        Optional<AngleRows> table = attempt(sheet::rows);
        if (!log.isPossible()) {
            return List.of(sheet::rows);
        }
        boolean tableFits = table.filter(this::fits).isPresent();
        boolean rigid = table.filter(AngleRows::turnsAsOne).isPresent();
        if (log.isTitled() && (log.isNumbered() || !(tableFits && rigid))) {
            return tableFits && !fits(lines(sheet)) ? List.of(sheet::rows) : List.of(log::chosen);
        }
        if (!log.isNumbered()) {
            boolean logFits = views != null && fits(lines(sheet));
            // A list with a mistake in it is a log of one column, and a table with one is no log.
            return tableFits || rigid || !logFits ? List.of(sheet::rows) : List.of(log::chosen);
        }
        if (tableFits && (rigid || !log.isCounted())) {
            return List.of(sheet::rows);
        }
        Optional<AngleRows> framed = table.map(AngleRows::withoutFirstColumn)
                .filter(rows -> rows.count() > rows.rows().size() && fits(rows));
        boolean asManyAsFrames = frames != null && frames == sheet.body().size();
        if (framed.isPresent()
                && (framed.get().turnsAsOne() || !fits(lines(sheet)) || (asManyAsFrames && log.isAllAngles()))) {
            return List.of(framed::get);
        }
        if (tableFits && (!fits(lines(sheet)) || (asManyAsFrames && log.isAllAngles()))) {
            return List.of(sheet::rows);
        }
        return List.of(log::chosen);
    }

    /** An angle for each line. */
    private static AngleRows lines(AngleSheet sheet) {
        return new AngleRows(List.of(new double[sheet.body().size()]), Optional.empty(), false);
    }

    private boolean fits(AngleRows rows) {
        return rows.arranged(views, frames).isPresent();
    }

    private static Optional<AngleRows> attempt(Supplier<AngleRows> way) {
        try {
            return Optional.of(way.get());
        } catch (BadInputException misfit) {
            return Optional.empty();
        }
    }
}
