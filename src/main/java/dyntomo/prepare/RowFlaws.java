package dyntomo.prepare;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with one detector row.
 *
 * @param spoilt the views that do not show the object
 * @param levels what to take off each view, if the beam was not steady
 * @param hasAir whether the row sees past the object, which alone can show the levels
 * @param hits the spoilt rays of each plane that has any
 * @param offsets what to take off each bin, if anything
 * @param gains the deviation of the bins' offsets, where they were taken off or are worth telling of, or else 0
 */
record RowFlaws(
        BitSet spoilt,
        double @Nullable [] levels,
        boolean hasAir,
        BitSet dead,
        Map<Integer, BitSet> hits,
        double @Nullable [] offsets,
        double gains) {
    /** Statistics over the views use about so many of them, or for rings that were asked for, so many. */
    private static final int VIEWS = 100;

    private static final int VIEWS_FOR_RINGS = 1000;

    /** Each step sees the row as the earlier ones have mended it. */
    static RowFlaws of(Scan scan, int index, Mending wanted, Overview overview) {
        DetectorRow row = DetectorRow.held(scan, index);
        List<DetectorRow.Summary> summaries = new ArrayList<>();
        row.forEach((view, number) -> summaries.add(DetectorRow.Summary.of(view)));
        BitSet spoilt = wanted.views() ? SpoiltViews.of(scan, index, summaries, overview) : new BitSet();
        double[] unlevelled = new double[row.viewCount()];
        spoilt.stream().forEach(view -> unlevelled[view] = Double.NaN);
        DetectorRow.Summary typical = DetectorRow.Summary.typical(IntStream.range(0, summaries.size())
                .filter(view -> !spoilt.get(view))
                .mapToObj(summaries::get)
                .toList());
        List<double[]> sample =
                row.sample(wanted.rings() == Mending.Rings.REMOVE ? VIEWS_FOR_RINGS : VIEWS, unlevelled);
        if (sample.isEmpty() || !Double.isFinite(typical.contrast())) {
            return new RowFlaws(spoilt, null, false, new BitSet(), Map.of(), null, 0);
        }
        DetectorRow.Summary scale = overview.widened(typical);
        BitSet dead = wanted.deadBins() ? DeadBins.of(row, sample, scale) : new BitSet();

        if (row.isOfCone() && !dead.isEmpty()) {
            dead.andNot(
                    Tips.among(dead, DetectorRow.profile(sample, row.bins()), profilesBeside(scan, index, unlevelled)));
        }
        sample.forEach(view -> without(dead, view));
        Air air = new Air(sample, row.bins(), typical);
        double[] levels =
                wanted.views() && air.exists() ? levels(row, air, spoilt, dead).orElse(null) : null;
        Map<Integer, BitSet> hits = new TreeMap<>();
        for (int plane = 0; wanted.views() && plane < row.planes(); plane++) {
            List<double[]> views = row.views(plane);
            for (int view = 0; view < views.size(); view++) {
                int number = row.start(plane) + view;
                double level = spoilt.get(number) ? Double.NaN : levels == null ? 0 : levels[number];
                double[] values = without(dead, views.get(view));
                Arrays.setAll(values, bin -> values[bin] - level);
            }
            int start = row.start(plane);
            Supplier<List<List<double[]>>> beside =
                    beside(scan, index, plane, view -> levels == null ? 0 : levels[start + view]);
            BitSet found = new Hits(views, row.degrees(plane), scale, scan.openBeam(), beside, row.isOfCone()).find();
            if (!found.isEmpty()) {
                hits.put(plane, found);
            }
        }
        // Second differences know nothing of the levels, and a median nothing of a few hits.
        BinGains gains = wanted.rings() == Mending.Rings.LEAVE ? null : new BinGains(row, sample, scale);
        boolean remove = gains != null
                && (wanted.rings() == Mending.Rings.REMOVE
                        || (wanted.rings() == Mending.Rings.IF_CLEAR && gains.areClear()));
        return new RowFlaws(
                spoilt,
                levels,
                air.exists(),
                dead,
                hits,
                gains != null && remove ? gains.offsets() : null,
                gains != null && (remove || gains.areStrong()) ? gains.spread() : 0);
    }

    RowFlaws withLevels(double @Nullable [] others) {
        return new RowFlaws(spoilt, others, hasAir, dead, hits, offsets, gains);
    }

    RowFlaws withoutOffsets() {
        return new RowFlaws(spoilt, levels, hasAir, dead, hits, null, 0);
    }

    /** A scan without the flaws of each of its rows, or the very same one if they have none. */
    static Scan mended(Scan scan, List<RowFlaws> rows) {
        if (rows.stream().noneMatch(RowFlaws::changeAnything)) {
            return scan;
        }
        DetectorRow layout = new DetectorRow(scan, 0);
        return scan.with(Hyperstack.of(
                scan.shape(),
                index -> rows.get(index % rows.size())
                        .mended(layout, index / rows.size(), scan.sinograms().plane(index))));
    }

    private boolean changeAnything() {
        return !spoilt.isEmpty() || levels != null || !dead.isEmpty() || !hits.isEmpty() || offsets != null;
    }

    /** A new plane with these flaws taken out. */
    private float[] mended(DetectorRow row, int plane, float[] measured) {
        float[] values = measured.clone();
        int bins = row.bins();
        for (int number = row.start(plane), first = 0; number < row.start(plane + 1); number++, first += bins) {
            double level = spoilt.get(number) ? Double.NaN : levels == null ? 0 : levels[number];
            for (int bin = 0; bin < bins; bin++) {
                values[first + bin] = dead.get(bin)
                        ? Float.NaN
                        : (float) (values[first + bin] - level - (offsets == null ? 0 : offsets[bin]));
            }
        }
        hits.getOrDefault(plane, new BitSet()).stream().forEach(ray -> values[ray] = Float.NaN);
        return values;
    }

    private static Optional<double[]> levels(DetectorRow row, Air air, BitSet spoilt, BitSet dead) {
        double[] measured = new double[row.viewCount()];
        double[] means = new double[measured.length];
        row.forEach((view, number) -> {
            measured[number] = spoilt.get(number) ? Double.NaN : air.level(without(dead, view));
            means[number] =
                    Arrays.stream(view).filter(Double::isFinite).average().orElse(Double.NaN);
        });
        return air.corrections(measured, means);
    }

    private static List<double[]> profilesBeside(Scan scan, int index, double[] levels) {
        return rowsBeside(scan, index)
                .map(row -> DetectorRow.profile(row.sample(VIEWS, levels), row.bins()))
                .toList();
    }

    private static Stream<DetectorRow> rowsBeside(Scan scan, int index) {
        return IntStream.of(index - 1, index + 1)
                .filter(other -> other >= 0 && other < scan.detectorRows())
                .mapToObj(other -> new DetectorRow(scan, other));
    }

    /** The rows are read once, and only if a suspect asks for them. Each view's level is taken off. */
    private static Supplier<List<List<double[]>>> beside(Scan scan, int index, int plane, IntToDoubleFunction level) {
        List<List<double[]>> rows = new ArrayList<>();
        return () -> {
            if (rows.isEmpty()) {
                rowsBeside(scan, index).forEach(other -> rows.add(other.views(plane)));
                for (List<double[]> views : rows) {
                    for (int view = 0; view < views.size(); view++) {
                        double own = level.applyAsDouble(view);
                        views.set(view, Vectors.map(views.get(view), value -> value - own));
                    }
                }
            }
            return rows;
        };
    }

    private static double[] without(BitSet dead, double[] view) {
        for (int bin = dead.nextSetBit(0); bin >= 0; bin = dead.nextSetBit(bin + 1)) {
            view[bin] = Double.NaN;
        }
        return view;
    }
}
