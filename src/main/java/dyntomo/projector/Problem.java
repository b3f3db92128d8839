package dyntomo.projector;

import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Measurements, and the grid that they are to be reconstructed on.
 *
 * @param projectors H for each frame, which all detector rows share
 */
public record Problem(Hyperstack sinograms, Grid grid, IntFunction<Projector> projectors) {
    public static Problem of(Scan scan, Grid grid) {
        return new Problem(scan.sinograms(), grid, frame -> new JosephProjector(scan.geometry(), frame, grid));
    }

    public int rows() {
        return sinograms.shape().rows();
    }

    public int frames() {
        return sinograms.shape().steps();
    }

    /** The shape of the reconstruction. */
    public Shape resultShape() {
        return sinograms.shape().withPlane(grid.size(), grid.size());
    }

    /** One frame of several detector rows. */
    public List<Frame> frame(List<Integer> rows, int frame) {
        Projector projector = projectors.apply(frame);
        return rows.stream()
                .map(row -> sinograms.plane(sinograms.shape().plane(row, frame)))
                .map(plane -> new Frame(projector, Arrays.copyOf(plane, projector.rayCount())))
                .toList();
    }

    /** The frames of one detector row, each read when it is asked for. */
    public List<Frame> row(int row) {
        return new AbstractList<>() {
            @Override
            public Frame get(int index) {
                return frame(List.of(row), index).get(0);
            }

            @Override
            public int size() {
                return frames();
            }
        };
    }
}
