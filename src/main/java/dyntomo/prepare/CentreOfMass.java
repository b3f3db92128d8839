package dyntomo.prepare;

import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.Ray;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The mean ray of each view passes through the object's centre of mass, which holds only for the right axis. That needs
 * no more than three views of a frame, and the centre may move between frames, but the object must fit on the detector.
 */
final class CentreOfMass {
    /** Frames with fewer views are pooled until there are so many. */
    private static final int LEAST_VIEWS = 5;

    private static final int MOST_FRAMES = 400;

    private final List<List<View>> groups = new ArrayList<>();
    private final Beam beam;

    /** The values are those above the level of air. */
    private record View(double radians, double[] values) {}

    CentreOfMass(Scan scan, int row) {
        Shape shape = scan.shape();
        beam = scan.geometry().beam();
        List<View> group = new ArrayList<>();
        int first = Math.max(0, (shape.steps() - MOST_FRAMES) / 2);
        for (int frame = first; frame < Math.min(shape.steps(), first + MOST_FRAMES); frame++) {
            float[] plane = scan.sinograms().plane(shape.plane(row, frame));
            double[] radians = scan.geometry().radians(frame);
            for (int view = 0; view < radians.length; view++) {
                double[] values = aboveAir(plane, view, shape.width());
                if (Arrays.stream(values).sum() > 0) {
                    group.add(new View(radians[view], values));
                }
            }
            if (group.size() >= LEAST_VIEWS || (groups.isEmpty() && frame == shape.steps() - 1)) {
                groups.add(List.copyOf(group));
                group.clear();
            }
        }
    }

    /**
     * The squared distances of the mean rays from the centres that fit them best, weighted by mass, in bins squared.
     */
    double mismatch(Detector detector) {
        Ray[] rays = beam.rays(detector);
        double[] offsets = Arrays.stream(rays).mapToDouble(Ray::offset).toArray();
        double[] headings = Arrays.stream(rays).mapToDouble(Ray::heading).toArray();
        double[] widths = beam.rayWidths(detector);
        double misfit = 0;
        double total = 0;
        for (List<View> group : groups) {
            // Each row is m (cos, sin, offset), and the centre solves x cos + y sin = offset.
            DMatrixRMaj rows = new DMatrixRMaj(group.size(), 3);
            for (int index = 0; index < group.size(); index++) {
                double[] values = Vectors.times(group.get(index).values, widths);
                double mass = Arrays.stream(values).sum();
                double heading = group.get(index).radians + Vectors.dot(values, headings) / mass;
                rows.set(index, 0, mass * Math.cos(heading));
                rows.set(index, 1, mass * Math.sin(heading));
                rows.set(index, 2, Vectors.dot(values, offsets));
                total += mass * mass;
            }
            DMatrixRMaj sums = Dense.gram(Block.of(rows));
            double damping = 1e-9 * (sums.get(0, 0) + sums.get(1, 1));
            double xx = sums.get(0, 0) + damping;
            double yy = sums.get(1, 1) + damping;
            double xy = sums.get(0, 1);
            double x = sums.get(0, 2);
            double y = sums.get(1, 2);
            misfit += group.isEmpty()
                    ? 0
                    : sums.get(2, 2) - (yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy);
        }
        return Math.max(0, misfit) / total / Math.pow(detector.pitch() / beam.magnification(), 2);
    }

    static double[] aboveAir(float[] plane, int view, int bins) {
        Margins margins = Margins.of(plane, view, bins);
        double[] values = Vectors.toDoubles(Arrays.copyOfRange(plane, view * bins, (view + 1) * bins));
        double air = Math.min(margins.left(), margins.right());
        return IntStream.range(0, bins)
                .mapToDouble(bin -> (Double.isFinite(values[bin]) ? values[bin] : Medians.around(values, bin, 3))
                        - (Double.isNaN(air) ? 0 : air))
                .map(value -> Double.isFinite(value) ? value : 0)
                .toArray();
    }
}
