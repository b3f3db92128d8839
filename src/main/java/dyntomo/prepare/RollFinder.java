package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds how the rotation axis leans, from where it lies in rows all over the detector. */
final class RollFinder {
    private static final int BANDS = 12;
    private static final int FEWEST_BANDS = 4;
    static final int FEWEST_ROWS = 12;
    private static final int ROUNDS = 3;

    /** A lean counts if it moves the outermost rows by so many bins, and is so many times its own doubt. */
    private static final double LEAST_SHIFT = 0.15;

    private static final double SURE = 4;

    /** The axis as a line through the rows: where it meets the level row, and by how many bins it moves in a row. */
    private record Line(double axis, double slope, double doubt) {}

    private RollFinder() {}

    /** The geometry with the roll and the axis that fit, or as it is if the rows show no further lean. */
    static Geometry refined(Scan scan, Progress progress) {
        Geometry geometry = scan.geometry();
        int rows = scan.detectorRows();
        double steepest = 0;
        for (int round = 0; rows >= FEWEST_ROWS && round < ROUNDS; round++) {
            progress.update("Finding the roll", (double) round / ROUNDS);
            double reach = round == 0 ? Math.max(4, Math.min(rows, scan.shape().width()) / 10.0) : 4;
            Line line = line(scan.with(geometry).upright(), reach).orElse(null);
            boolean plain = line != null
                    && Math.abs(line.slope) > SURE * line.doubt
                    && Math.abs(line.slope) * rows / 2 > LEAST_SHIFT;
            // A true lean is gone once it is taken out. One that the object mimics stays, or grows.
            if (line == null || (round == 0 ? !plain : Math.abs(line.slope) > steepest / 2)) {
                return scan.geometry();
            }
            steepest = Math.max(steepest, Math.abs(line.slope));
            Detector detector = geometry.detector();
            double turn = Math.toDegrees(
                    Math.atan((detector.mirrored() ? 1 : -1) * line.slope * detector.pitch() / geometry.rowPitch()));
            double roll = Numbers.clamp(Math.rint(1000 * (geometry.alignment().roll() + turn)) / 1000, -45, 45);
            geometry = geometry.withDetector(detector.withAxis(Math.rint(100 * line.axis) / 100))
                    .withAlignment(geometry.alignment().withRoll(roll));
        }
        return geometry;
    }

    /**
     * By the median of the slopes between pairs, after H. Theil, "A rank-invariant method of linear and polynomial
     * regression analysis" (1950).
     */
    private static Optional<Line> line(Scan scan, double reach) {
        int rows = scan.detectorRows();
        int half = Math.min(2, rows / BANDS / 2);
        double level = scan.geometry().alignment().levelRow(rows);
        int[] middles = Arrays.stream(Bands.spread(rows - 2 * half, BANDS))
                .map(row -> row + half)
                .toArray();
        List<Scan> bands = Arrays.stream(middles)
                .mapToObj(row -> Bands.mean(
                        scan, IntStream.rangeClosed(row - half, row + half).toArray()))
                .toList();
        double[] contrasts = bands.stream()
                .mapToDouble(band -> DetectorRow.Summary.of(
                                Vectors.toDoubles(band.sinograms().plane(0)))
                        .contrast())
                .toArray();
        double strongest = Medians.quantile(contrasts, 1);
        List<double[]> points = new ArrayList<>();
        for (int band = 0; band < middles.length; band++) {
            double below = middles[band] - level;
            // A row of air has no axis.
            if (contrasts[band] > 0.2 * strongest) {
                AxisFinder.near(bands.get(band), reach).ifPresent(axis -> points.add(new double[] {below, axis}));
            }
        }
        if (points.size() < FEWEST_BANDS) {
            return Optional.empty();
        }
        double slope = Medians.of(points.stream()
                .flatMapToDouble(first -> points.stream()
                        .filter(second -> second[0] > first[0])
                        .mapToDouble(second -> (second[1] - first[1]) / (second[0] - first[0]))));
        double[] axes = points.stream()
                .mapToDouble(point -> point[1] - slope * point[0])
                .toArray();
        double lever =
                Medians.scatter(points.stream().mapToDouble(point -> point[0]).toArray());
        return Optional.of(
                new Line(Medians.of(axes), slope, Medians.scatter(axes) / lever / Math.sqrt(points.size() - 2.0)));
    }
}
