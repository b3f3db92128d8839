package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What one row of the detector measured through the whole scan. Its views are numbered through all its planes. */
final class DetectorRow {
    /** A view is summed up from about so many of its bins. */
    private static final int BINS_SAMPLED = 128;

    /** The rows that all threads hold at once take at most this share of the heap. */
    private static final double HEAP_SHARE = 1 / 16.0;

    private final Scan scan;
    private final int row;
    private final IntFunction<float[]> sinograms;

    /** Where each plane's views start, and after the last plane's, where they end. */
    private final int[] starts;

    /**
     * A view in a few numbers, which are NaN if it has no measurements.
     *
     * @param low the value that a twentieth of its bins lie below
     * @param high the one that a twentieth lie above
     * @param noise its deviation from bin to bin
     */
    record Summary(double low, double high, double noise) {
        static Summary of(double[] view) {
            int stride = Numbers.partsOf(view.length, BINS_SAMPLED);
            double[] values = new double[Numbers.partsOf(view.length, stride)];
            double[] bends = new double[values.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = view[i * stride];
                // Equal values, as in masked air, say nothing of the noise.
                double bend = bend(view, i * stride);
                bends[i] = bend == 0 ? Double.NaN : bend;
            }
            double noise = Medians.deviation(bends) / Math.sqrt(6);
            return new Summary(
                    Medians.quantile(values, 0.05), Medians.quantile(values, 0.95), Double.isNaN(noise) ? 0 : noise);
        }

        /** The median of each number over the views with measurements. */
        static Summary typical(List<Summary> views) {
            List<Summary> measured =
                    views.stream().filter(view -> Double.isFinite(view.low)).toList();
            return new Summary(
                    Medians.of(measured.stream().mapToDouble(Summary::low)),
                    Medians.of(measured.stream().mapToDouble(Summary::high)),
                    Medians.of(measured.stream().mapToDouble(Summary::noise)));
        }

        double contrast() {
            return high - low;
        }
    }

    DetectorRow(Scan scan, int row) {
        this(scan, row, plane -> scan.sinograms().plane(plane * scan.detectorRows() + row));
    }

    private DetectorRow(Scan scan, int row, IntFunction<float[]> sinograms) {
        this.scan = scan;
        this.sinograms = sinograms;
        this.row = row;
        starts = new int[scan.shape().planes() / scan.detectorRows() + 1];
        for (int plane = 0; plane < planes(); plane++) {
            starts[plane + 1] = starts[plane] + degrees(plane).length;
        }
    }

    /** For a row that is gone through several times. It is read only once, unless it would crowd the heap. */
    static DetectorRow held(Scan scan, int row) {
        DetectorRow stored = new DetectorRow(scan, row);
        Runtime runtime = Runtime.getRuntime();
        if (scan.shape().bytes() / scan.detectorRows() * runtime.availableProcessors()
                > HEAP_SHARE * runtime.maxMemory()) {
            return stored;
        }
        List<float[]> planes =
                IntStream.range(0, stored.planes()).mapToObj(stored.sinograms).toList();
        return new DetectorRow(scan, row, planes::get);
    }

    /** The second difference about a bin, which is NaN at the ends. */
    static double bend(double[] view, int bin) {
        return bin < 1 || bin > view.length - 2 ? Double.NaN : view[bin - 1] - 2 * view[bin] + view[bin + 1];
    }

    boolean isOfCone() {
        return scan.geometry().isCone();
    }

    int bins() {
        return scan.shape().width();
    }

    int planes() {
        return starts.length - 1;
    }

    int viewCount() {
        return starts[planes()];
    }

    /** The number of a plane's first view. */
    int start(int plane) {
        return starts[plane];
    }

    double[] degrees(int plane) {
        return scan.geometry().angles().ofFrame(plane);
    }

    /** The bin onto which the axis projects in this row. */
    double axis() {
        Geometry geometry = scan.geometry();
        Detector detector = geometry.detector();
        double first = geometry.beam().ray(detector.position(detector.axis())).offset();
        return detector.axis()
                + Pose.lean(
                        geometry,
                        geometry.alignment().levelRow(scan.detectorRows()) - row,
                        geometry.alignment().roll())
                + first
                        / (first
                                - geometry.beam()
                                        .ray(detector.position(detector.axis() + 1))
                                        .offset());
    }

    /** From how many directions, a degree or more apart, the object is seen. */
    int directions() {
        BitSet seen = new BitSet();
        for (int plane = 0; plane < Math.min(planes(), scan.geometry().angles().rows()); plane++) {
            for (double angle : degrees(plane)) {
                seen.set(Math.floorMod(Math.round(angle), 360));
            }
        }
        return seen.cardinality();
    }

    /** The views of a plane, as new arrays. */
    List<double[]> views(int plane) {
        float[] values = sinograms.apply(plane);
        List<double[]> views = new ArrayList<>();
        for (int view = 0; view < starts[plane + 1] - starts[plane]; view++) {
            double[] own = new double[bins()];
            for (int bin = 0; bin < own.length; bin++) {
                own[bin] = values[view * own.length + bin];
            }
            views.add(own);
        }
        return views;
    }

    /** Meets every view with its number. */
    void forEach(ObjIntConsumer<double[]> visitor) {
        for (int plane = 0; plane < planes(); plane++) {
            List<double[]> views = views(plane);
            for (int view = 0; view < views.size(); view++) {
                visitor.accept(views.get(view), starts[plane] + view);
            }
        }
    }

    /** Up to so many views from all through the scan, less their levels. One whose level is NaN is passed over. */
    List<double[]> sample(int most, double[] levels) {
        List<double[]> sample = new ArrayList<>();
        double share = (double) most / viewCount();
        forEach((view, number) -> {
            // The golden section keeps the choice from falling into step with the frames.
            if (number * Numbers.GOLDEN_SECTION % 1 < share && Double.isFinite(levels[number])) {
                sample.add(Vectors.map(view, value -> value - levels[number]));
            }
        });
        return sample;
    }

    /** One number of each view. */
    static double[] across(List<double[]> views, ToDoubleFunction<double[]> measure) {
        double[] values = new double[views.size()];
        for (int view = 0; view < values.length; view++) {
            values[view] = measure.applyAsDouble(views.get(view));
        }
        return values;
    }

    /** For each bin, its median over the views. */
    static double[] profile(List<double[]> views, int bins) {
        double[] profile = new double[bins];
        Arrays.setAll(profile, bin -> Medians.of(across(views, view -> view[bin])));
        return profile;
    }
}
