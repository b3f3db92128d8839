package dyntomo.analytic;

import dyntomo.parts.Span;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Ray;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The views of one window of a cone's frames, which are weighted and filtered a detector row at a time. */
final class PooledViews {
    private final Scan scan;
    private final Perspective perspective;
    private final ViewFilter filter;
    private final Span kept;
    private final int[] frames;
    private final List<FilledRows> sources;
    private final double[] angles;

    /** Those of the last row. Most rows have the same views. */
    private @Nullable Weights last;

    private double leastArc = 2 * Math.PI;

    /** For each of the views that were measured, the angle that each ray stands for. */
    private record Weights(BitSet measured, float[][] angles) {}

    /** Keeps only some values of each filtered view. */
    PooledViews(Scan scan, int[] frames, Perspective perspective, ViewFilter filter, Span kept) {
        this.scan = scan;
        this.frames = frames.clone();
        this.perspective = perspective;
        this.filter = filter;
        this.kept = kept;
        sources = Arrays.stream(frames)
                .mapToObj(frame -> new FilledRows(scan, frame))
                .toList();
        angles = Arrays.stream(frames)
                .boxed()
                .flatMapToDouble(frame -> Arrays.stream(scan.geometry().radians(frame)))
                .toArray();
    }

    int firstFrame() {
        return frames[0];
    }

    int count() {
        return angles.length;
    }

    /** In radians, anticlockwise. */
    double angle(int view) {
        return angles[view];
    }

    /** The least {@linkplain Coverage#arc arc} of the rows that have been filtered. */
    synchronized double leastArc() {
        return leastArc;
    }

    /** The longest run of rows that a frame lacks, of those that have been filtered. */
    Span longestGap() {
        return sources.stream()
                .map(FilledRows::longestGap)
                .max(Comparator.comparingInt(Span::length))
                .orElseThrow();
    }

    /** Each view of a row. One that the row lacks is 0, and its neighbours stand for it. */
    float[][] filtered(int row) {
        int bins = scan.shape().width();
        List<float[]> views = new ArrayList<>();
        BitSet measured = new BitSet();
        int number = 0;
        for (int frame = 0; frame < frames.length; frame++) {
            float[] plane = sources.get(frame).row(row);
            int count = scan.geometry().angles().ofFrame(frames[frame]).length;
            for (int view = 0; view < count; view++, number++) {
                float[] values = Arrays.copyOfRange(plane, view * bins, (view + 1) * bins);
                if (ViewFilter.isMeasured(values)) {
                    measured.set(number);
                    views.add(values);
                }
            }
        }
        float[][] all = new float[angles.length][];
        Arrays.fill(all, new float[kept.length()]);
        if (!views.isEmpty()) {
            float[][] weights = weights(measured).angles;
            double[] slants = slants(row);
            int[] numbers = measured.stream().toArray();
            float[][] filtered = filter.apply(
                    numbers.length,
                    view -> filter.extended(views.get(view), bin -> slants[bin] * weights[view][bin]),
                    kept);
            for (int view = 0; view < numbers.length; view++) {
                all[numbers[view]] = filtered[view];
            }
        }
        return all;
    }

    /** For each bin, its obliquity in the plane times the cosine of its ray's climb. */
    private double[] slants(int row) {
        Geometry geometry = scan.geometry();
        Detector detector = geometry.detector();
        FanBeam beam = (FanBeam) geometry.beam();
        double height = (geometry.alignment().levelRow(scan.shape().slices()) - row) * geometry.rowPitch();
        double[] slants = new double[detector.bins()];
        Arrays.setAll(slants, bin -> {
            Ray ray = beam.ray(detector.position(bin));
            // The depth grows by so much along each length of the level ray, and is 1 at its end.
            double perLength =
                    perspective.depth().perX() * ray.dx() + perspective.depth().perY() * ray.dy();
            return perspective.obliquity()[bin] / Math.sqrt(1 + Math.pow(height * perLength, 2));
        });
        return slants;
    }

    private synchronized Weights weights(BitSet measured) {
        if (last == null || !last.measured.equals(measured)) {
            Detector detector = scan.geometry().detector();
            double[] own = measured.stream().mapToDouble(view -> angles[view]).toArray();
            Coverage coverage = new Coverage(scan.geometry().beam(), detector, own);
            leastArc = Math.min(leastArc, coverage.arc());
            float[][] weights = new float[own.length][detector.bins()];
            for (int view = 0; view < own.length; view++) {
                for (int bin = 0; bin < detector.bins(); bin++) {
                    weights[view][bin] = (float) coverage.weight(view, bin);
                }
            }
            last = new Weights(measured, weights);
        }
        return last;
    }
}
