package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.LevelRows;
import dyntomo.scan.PerView;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link Reduction} of one scan: what it does to the pictures and to the geometry. Spans are in flipped pictures. */
record Cut(Span bins, Span rows, int viewStep, Flip flip) {
    /** So many runs of {@code factor} pixels from the first on, counted from 0, along an axis of a whole length. */
    record Span(int first, int factor, int count, int whole) {
        /** Pixels that are left over at the end are dropped. */
        static Span of(String name, @Nullable Integer from, @Nullable Integer to, int factor, int whole) {
            Require.within("first_" + name, from, 1, whole);
            int first = Objects.requireNonNullElse(from, 1);
            Require.within("last_" + name, to, first, whole);
            int length = Objects.requireNonNullElse(to, whole) - first + 1;
            int joined = Math.min(factor, length);
            return new Span(first - 1, joined, length / joined, whole);
        }

        boolean isWhole() {
            return count == whole;
        }

        /** The same pixels in a picture that may run the other way. */
        Span reversedIf(boolean reversed) {
            return reversed ? new Span(whole - first - factor * count, factor, count, whole) : this;
        }

        /** Where a place in the whole lies in the span. */
        double place(double inWhole) {
            return isWhole() ? inWhole : Numbers.rounded((inWhole - first + 0.5) / factor - 0.5, 12);
        }

        double placeInWhole(double inSpan) {
            return isWhole() ? inSpan : Numbers.rounded((inSpan + 0.5) * factor - 0.5 + first, 12);
        }
    }

    /** Slices that are not known to be the detector's rows may be moments, and are never joined. */
    static Cut of(Reduction wanted, Shape shape, boolean detectorRows, Flip flip) {
        int bin = Objects.requireNonNullElse(wanted.bin(), 1);
        Span bins = Span.of("bin", wanted.firstBin(), wanted.lastBin(), bin, shape.width());
        Require.within("bin", bin, 1, bins.factor * bins.count);
        return new Cut(
                bins,
                Span.of("row", wanted.firstRow(), wanted.lastRow(), detectorRows ? bin : 1, shape.slices()),
                Objects.requireNonNullElse(wanted.viewStep(), 1),
                flip);
    }

    boolean isWhole() {
        return keepsPixels() && viewStep == 1;
    }

    boolean keepsPixels() {
        return bins.isWhole() && rows.isWhole();
    }

    /** The pixels that become one, whose counts add up. */
    int joined() {
        return bins.factor * rows.factor;
    }

    /** The rows in the order of the file. */
    Span storedRows() {
        return rows.reversedIf(flip.reversesRows());
    }

    /** Only some of this cut's rows, counted in the order of the file. */
    Cut within(LevelRows kept) {
        Span stored = storedRows();
        Span fewer = new Span(stored.first + kept.first() * stored.factor, stored.factor, kept.count(), stored.whole);
        return new Cut(bins, fewer.reversedIf(flip.reversesRows()), viewStep, flip);
    }

    /** This cut's planes among those of one that it lies {@linkplain #within within}. */
    Hyperstack rowsOf(Hyperstack planes, Cut wider) {
        int first = (storedRows().first - wider.storedRows().first) / rows.factor;
        return planes.slicesFrom(first, rows.count);
    }

    Shape shape(Shape whole) {
        return new Shape(bins.count, Numbers.partsOf(whole.height(), viewStep), rows.count, whole.frames());
    }

    Pictures views(Pictures whole) {
        int[] all = whole.indices().toArray();
        return pixels(whole)
                .only(index -> Arrays.binarySearch(all, index) % viewStep == 0)
                .orElseThrow();
    }

    Counts counts(Counts whole) {
        return new Counts(field(whole.flat()), field(whole.dark()), whole.moments());
    }

    private Counts.Field field(Counts.Field whole) {
        return new Counts.Field(whole.pictures().map(this::pixels), whole.level());
    }

    private Pictures pixels(Pictures whole) {
        return keepsPixels()
                ? whole
                : new Pictures(
                        BinnedArray.of(whole.array(), whole.axes(), bins.reversedIf(flip.reversesBins()), storedRows()),
                        BinnedArray.AXES,
                        whole.runs(),
                        whole.fault());
    }

    Geometry geometry(Geometry whole, int frames) {
        if (isWhole()) {
            return whole;
        }
        Detector detector = whole.detector();
        Alignment alignment = whole.alignment();
        Angles angles = whole.angles();
        boolean eachSlice = frames == 1 && angles.rows() > 1;
        PerView times = whole.times();
        double level = rows.place(alignment.levelRow(rows.whole));
        // Without a cone or a roll, every row is level.
        boolean tellsLevel = whole.isCone() || alignment.roll() != 0 || alignment.levelRow() != null;
        return new Geometry(
                whole.beam(),
                new Detector(
                        bins.count, times(bins, detector.pitch()), bins.place(detector.axis()), detector.mirrored()),
                new Angles(
                        eachSlice
                                ? thinned(rows.count, slice -> angles.ofFrame(rows.first + slice))
                                : thinned(angles.rows(), angles::ofFrame)),
                whole.clockwise(),
                whole.unit(),
                times(rows, whole.rowPitch()),
                new Alignment(alignment.roll(), tellsLevel ? level : null, null),
                times == null ? null : new PerView(thinned(times.rows().length, times::ofFrame)));
    }

    private static double times(Span span, double pitch) {
        return span.factor == 1 ? pitch : Numbers.rounded(pitch * span.factor, 14);
    }

    private double[][] thinned(int count, IntFunction<double[]> lists) {
        return IntStream.range(0, count)
                .mapToObj(lists)
                .map(all -> IntStream.range(0, Numbers.partsOf(all.length, viewStep))
                        .mapToDouble(view -> all[view * viewStep])
                        .toArray())
                .toArray(double[][]::new);
    }

    /**
     * Adds the keys that a cut changes. They describe the whole pictures, so that passing them back repeats the import,
     * and the scan's own go beside them.
     */
    void addTo(Report report, Geometry whole, Geometry cut) {
        if (keepsPixels()) {
            return;
        }
        report.put("pitch", whole.detector().pitch());
        report.put("row_pitch", whole.rowPitch());
        report.put("axis", whole.detector().axis());
        report.put("scan_pitch", cut.detector().pitch());
        report.put("scan_row_pitch", cut.rowPitch());
        report.put("scan_axis", cut.detector().axis());
        if (cut.alignment().levelRow() != null) {
            report.put("level_row", whole.alignment().levelRow(rows.whole));
            report.put("scan_level_row", cut.alignment().levelRow());
        }
    }
}
