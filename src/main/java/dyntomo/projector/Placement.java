package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.PerView;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Which frame of which geometry a projector stands for. From that, any of its views can be projected on any grid.
 *
 * @param rows of the detector, in each view
 * @param pile what those rows of a cone look through, or null for one row that is a plane
 */
public record Placement(
        Geometry geometry, int frame, int rows, @Nullable Pile pile) {
    /** Of a plane. */
    public Placement(Geometry geometry, int frame) {
        this(geometry, frame, 1, null);
    }

    public double[] degrees() {
        return geometry.angles().ofFrame(frame);
    }

    /** When each view was taken. Views without times of their own all have the frame's number. */
    public double[] times() {
        PerView times = geometry.times();
        return times != null ? times.ofFrame(frame) : Vectors.filled(degrees().length, frame);
    }

    /** The moment that the frame shows: the middle of its views' time. */
    public double moment() {
        DoubleSummaryStatistics times = Arrays.stream(times()).summaryStatistics();
        return (times.getMin() + times.getMax()) / 2;
    }

    public int raysInView() {
        return rows * geometry.detector().bins();
    }

    /** The same detector with other views. */
    public Placement withViews(double[] degrees, double[] times) {
        return new Placement(
                geometry.withAngles(new Angles(degrees)).withTimes(new PerView(new double[][] {times})), 0, rows, pile);
    }

    /** The views from one up to another. */
    public Placement views(int from, int to) {
        return withViews(Arrays.copyOfRange(degrees(), from, to), Arrays.copyOfRange(times(), from, to));
    }

    /** With so many bins joined into each. Rows keep their height. */
    public Placement binned(int factor) {
        return new Placement(
                geometry.withDetector(geometry.detector().binned(factor)).withRowPitch(geometry.rowPitch()),
                frame,
                rows,
                pile);
    }

    /** How many bins may be joined for pixels of some width. */
    public int binningFor(double pixel) {
        return Numbers.clamp(
                (int) (pixel / geometry.resolution() + 0.01),
                1,
                Math.max(1, geometry.detector().bins() / 8));
    }

    public Projector projector(Grid grid) {
        return pile == null ? new JosephProjector(geometry, frame, grid) : new ConeProjector(this, grid);
    }
}
