package dyntomo.projector;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.PerView;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Which frame of which geometry a projector stands for. From that, any of its views can be projected on any grid. */
public record Placement(Geometry geometry, int frame) {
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

    /** The projector of the views from one up to another, with so many bins joined into each. */
    public Projector projector(int from, int to, int binning, Grid grid) {
        Geometry some = geometry.withDetector(geometry.detector().binned(binning))
                .withAngles(new Angles(Arrays.copyOfRange(degrees(), from, to)))
                .withTimes(new PerView(new double[][] {Arrays.copyOfRange(times(), from, to)}));
        return new JosephProjector(some, 0, grid);
    }
}
