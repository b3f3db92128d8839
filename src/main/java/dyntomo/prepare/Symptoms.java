package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * What a look at a few planes says about a scan.
 *
 * @param rawCounts whether the edges are brighter than the middle, as in intensities before the logarithm
 * @param truncated whether the object reaches past the field of view, which an offset detector's far end bounds
 * @param missing the share of values that are NaN or infinite
 */
public record Symptoms(boolean rawCounts, boolean truncated, double missing) {
    private static final int PLANES = 16;
    private static final int VIEWS = 64;
    /** A row of a cone with less than this share of the largest mean square shows little of the object. */
    private static final double FAINT = 0.05;

    public static Symptoms of(Scan scan) {
        return of(scan, new BitSet());
    }

    /** Which ends of the detector the object reaches past: 0 is that of the first bin, and 1 that of the last. */
    static BitSet coveredEnds(Scan scan) {
        BitSet ends = new BitSet();
        of(scan, ends);
        return ends;
    }

    private static Symptoms of(Scan scan, BitSet coveredEnds) {
        Shape shape = scan.shape();
        DoubleSummaryStatistics values = new DoubleSummaryStatistics();
        List<Margins> margins = new ArrayList<>();
        long rays = 0;
        for (int index : sampled(scan)) {
            float[] plane = scan.sinograms().plane(index);
            int views = scan.geometry().angles().ofFrame(index / shape.rows()).length;
            rays += (long) views * shape.width();
            Arrays.stream(Vectors.toDoubles(plane), 0, views * shape.width())
                    .filter(Double::isFinite)
                    .forEach(values);
            for (int view = 0; view < views; view += Numbers.partsOf(views, VIEWS)) {
                margins.add(Margins.of(plane, view, shape.width()));
            }
        }
        double lower = Medians.of(margins.stream().mapToDouble(sides -> Math.min(sides.left(), sides.right())));
        double higher = Medians.of(margins.stream().mapToDouble(sides -> Math.max(sides.left(), sides.right())));
        double mean = values.getAverage();
        boolean raw = mean > 0 && values.getMin() >= 0 && lower > 1.02 * mean;
        DoublePredicate covered = end -> !raw && mean > 0 && end > 0.3 * mean && end > 0.15 * values.getMax();
        coveredEnds.set(0, covered.test(Medians.of(margins.stream().mapToDouble(Margins::left))));
        coveredEnds.set(1, covered.test(Medians.of(margins.stream().mapToDouble(Margins::right))));
        int shortEnd = BlindSpots.shortEnd(scan.geometry());
        boolean truncated = shortEnd < 0 ? covered.test(higher) : coveredEnds.get(1 - shortEnd);
        return new Symptoms(raw, truncated, rays == 0 ? 0 : 1 - (double) values.getCount() / rays);
    }

    /** Of a cone, they are rows from all over the detector that show the object, each in another frame. */
    private static int[] sampled(Scan scan) {
        Shape shape = scan.shape();
        if (!scan.geometry().isCone()) {
            int stride = Numbers.partsOf(shape.planes(), PLANES);
            return IntStream.iterate(0, index -> index < shape.planes(), index -> index + stride)
                    .toArray();
        }
        int[] planes = IntStream.range(0, PLANES)
                .map(index -> index * shape.frames() / PLANES * shape.slices()
                        + (int) ((0.5 + index * Numbers.GOLDEN_SECTION) % 1 * shape.slices()))
                .distinct()
                .toArray();
        double[] powers = Arrays.stream(planes)
                .mapToDouble(index -> Thumbnails.power(scan.sinograms().plane(index)))
                .toArray();
        double least = FAINT * Medians.quantile(powers, 1);
        return IntStream.range(0, planes.length)
                .filter(index -> !(powers[index] < least))
                .map(index -> planes[index])
                .toArray();
    }

    /**
     * For an object that reaches past the detector. The grid grows to half as wide again as the field of view, unless
     * its size was given, and the user is told.
     */
    public Grid widened(Grid grid, Geometry geometry, boolean mayGrow, Progress progress) {
        int margin = (int) Math.ceil((1.5 * geometry.fieldOfView() / grid.pixel() - grid.size()) / 2 - 1e-6);
        if (margin <= 0) {
            return grid;
        }
        progress.warn("The object is wider than the detector, or the flats are brighter than the beam was. "
                + (mayGrow
                        ? "The grid was widened to hold it."
                        : "What lies outside is estimated, so the level of the values is uncertain."));
        return mayGrow ? grid.withSize(grid.size() + 2 * margin) : grid;
    }

    /** Tells of raw counts and of missing values. */
    public void warn(Progress progress) {
        if (rawCounts) {
            progress.warn("The scan is brightest at its edges, like raw counts. Turn those into line integrals with "
                    + "Prepare Sinogram (dyntomo prepare log=true).");
        }
        if (missing > 0) {
            progress.warn("About " + Numbers.text(Numbers.rounded(100 * missing))
                    + " % of the values are NaN or infinite. They are left out as missing measurements.");
        }
    }
}
