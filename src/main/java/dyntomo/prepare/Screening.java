package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Threads;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Looks through a scan for flawed measurements, mends them, and tells what it did. A sound scan stays as it is. */
public final class Screening {
    /** A warning names at most so many views or bins. */
    private static final int NAMED = 6;
    /** So many of a cone's rows must show that its beam changed. */
    private static final int FEWEST_ROWS = 3;

    private final Scan scan;
    private final DetectorRow layout;
    private final Mending wanted;
    private final List<RowFlaws> rows;

    private Screening(Scan scan, Mending wanted, List<RowFlaws> rows) {
        this.scan = scan;
        this.wanted = wanted;
        this.rows = rows;
        layout = new DetectorRow(scan, 0);
    }

    /** Reads every plane. A scan with its own system matrix need have no bins or views, and is taken as it is. */
    public static Screening of(Scan scan, Mending wanted, Progress progress) {
        int count = wanted.isIdle() || scan.matrix() != null ? 0 : scan.detectorRows();
        AtomicInteger done = new AtomicInteger();
        Overview overview = count == 0 ? Overview.NONE : Overview.of(scan);
        List<RowFlaws> rows = Threads.map(count, row -> {
            progress.update("Checking the measurements", done.getAndIncrement() / (double) count);
            return RowFlaws.of(scan, row, wanted, overview);
        });
        if (scan.geometry().isCone()) {
            rows = withoutLoneLevels(wanted.rings() == Mending.Rings.IF_CLEAR ? withoutLoneRings(rows) : rows);
        }
        return new Screening(scan, wanted, withSharedLevels(rows));
    }

    /** Mends frames as they come, each from what it shows by itself. */
    public static Supplier<Optional<Scan>> ofEach(Supplier<Optional<Scan>> frames, Progress progress) {
        AtomicInteger number = new AtomicInteger();
        Progress once = progress.warningOnce();
        return () -> frames.get().map(frame -> {
            Screening screening = of(frame, new Mending(true, true, Mending.Rings.LEAVE), Progress.NONE);
            screening.warn(number.incrementAndGet(), once);
            return screening.mended();
        });
    }

    /** The very same scan if nothing was found. Planes are made when they are read. */
    public Scan mended() {
        return RowFlaws.mended(scan, rows);
    }

    /**
     * This mending, among the other steps that a stored scan went through.
     *
     * @param levelRows whether a cone was cut to its level rows before
     * @param weighted whether the scan keeps its counts
     */
    public Treatment treatment(boolean levelRows, boolean weighted) {
        return new Treatment(levelRows, rows, weighted);
    }

    /** Whether any bins' offsets were taken off. */
    public boolean removedRings() {
        return rows.stream().anyMatch(row -> row.offsets() != null);
    }

    /** Adds the size of what was taken off. */
    public void addTo(Report report) {
        DoubleSummaryStatistics levels = rows.stream()
                .map(RowFlaws::levels)
                .filter(Objects::nonNull)
                .flatMapToDouble(Arrays::stream)
                .summaryStatistics();
        if (levels.getCount() > 0) {
            report.measure("faintest_beam", Numbers.rounded(Math.exp(-levels.getMax())));
            report.measure("brightest_beam", Numbers.rounded(Math.exp(-levels.getMin())));
        }
        if (removedRings()) {
            report.measure("spread_of_gains", Numbers.rounded(gains()));
        }
    }

    /**
     * Counts what was left out, and names the views.
     *
     * @param firstFrame the number, from 1, that the scan's first frame has for the user
     */
    public void warn(int firstFrame, Progress progress) {
        BitSet spoilt = new BitSet();
        BitSet struck = new BitSet();
        BitSet dead = new BitSet();
        for (RowFlaws row : rows) {
            spoilt.or(row.spoilt());
            dead.or(row.dead());
            row.hits()
                    .forEach((plane, rays) ->
                            rays.stream().forEach(ray -> struck.set(layout.start(plane) + ray / layout.bins())));
        }
        IntFunction<String> view = number -> viewName(number, firstFrame);
        if (!spoilt.isEmpty()) {
            progress.warn("The beam was off or the sample was away in " + counted(spoilt.cardinality(), "view")
                    + ", left out: " + named(spoilt, view, "; ") + ".");
        }
        long hits = rows.stream()
                .flatMap(row -> row.hits().values().stream())
                .mapToLong(BitSet::cardinality)
                .sum();
        if (hits > 0) {
            progress.warn(
                    "Stray hits spoilt " + counted(hits, "ray") + ", left out: " + named(struck, view, "; ") + ".");
        }
        if (!dead.isEmpty()) {
            long count =
                    rows.stream().mapToLong(row -> row.dead().cardinality()).sum();
            progress.warn("The detector has " + counted(count, "dead, hot or stuck bin") + ", left out: at "
                    + named(dead, Integer::toString, ", ") + ", counted from 0.");
        }
        if (wanted.rings() == Mending.Rings.TELL
                && 2 * rows.stream().filter(row -> row.gains() > 0).count() > rows.size()) {
            progress.warn("The bins' gains differ by about " + Numbers.text(Numbers.rounded(100 * gains(), 2))
                    + " %, which draws rings. Give rings=true.");
        }
    }

    private double gains() {
        return rows.stream()
                .mapToDouble(RowFlaws::gains)
                .filter(spread -> spread > 0)
                .average()
                .orElse(0);
    }

    private String viewName(int number, int firstFrame) {
        int plane = IntStream.range(0, layout.planes())
                .filter(each -> layout.start(each + 1) > number)
                .findFirst()
                .orElseThrow();
        String view = "view " + (number - layout.start(plane) + 1);
        boolean alone = layout.planes() == 1 && firstFrame == 1;
        return alone ? view : "frame " + (plane + firstFrame) + ", " + view;
    }

    private static String counted(long count, String thing) {
        return count + " " + thing + (count == 1 ? "" : "s");
    }

    private static String named(BitSet numbers, IntFunction<String> name, String between) {
        int more = numbers.cardinality() - NAMED;
        return numbers.stream().limit(NAMED).mapToObj(name).collect(Collectors.joining(between))
                + (more > 0 ? between + "and " + more + " more" : "");
    }

    /** Gains differ all over a detector. What looks like them in some of a cone's rows is the object. */
    private static List<RowFlaws> withoutLoneRings(List<RowFlaws> rows) {
        return 2 * rows.stream().filter(row -> row.offsets() != null).count() > rows.size()
                ? rows
                : rows.stream().map(RowFlaws::withoutOffsets).toList();
    }

    /** The rows of a cone share one beam, so most of those that see air must show it change, and not one alone. */
    private static List<RowFlaws> withoutLoneLevels(List<RowFlaws> rows) {
        long known = rows.stream().filter(row -> row.levels() != null).count();
        long seeing = rows.stream().filter(RowFlaws::hasAir).count();
        return 2 * known >= seeing && known >= Math.min(rows.size(), FEWEST_ROWS)
                ? rows
                : rows.stream().map(row -> row.withLevels(null)).toList();
    }

    /** A row that sees no air, or too little to be sure, takes the levels that most rows agree on. */
    private static List<RowFlaws> withSharedLevels(List<RowFlaws> rows) {
        List<double[]> known =
                rows.stream().map(RowFlaws::levels).filter(Objects::nonNull).toList();
        if (known.isEmpty()
                || known.size() == rows.size()
                || 2L * known.size() < rows.stream().filter(RowFlaws::hasAir).count()) {
            return rows;
        }
        double[] shared = DetectorRow.profile(known, known.get(0).length);
        return rows.stream()
                .map(row -> row.levels() == null ? row.withLevels(shared) : row)
                .toList();
    }
}
