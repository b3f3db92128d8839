package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.scan.Alignment;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import java.util.List;
import java.util.function.IntFunction;

/** Makes one measurement of a volume from the rows of a cone's detector, and takes it apart again. */
public final class ConeFrames {
    private ConeFrames() {}

    /**
     * Joins bins and rows that are much finer than the voxels, which would cost time and tell nothing more.
     *
     * @param placement of the views that are wanted, and of all rows
     * @param row reads a row
     * @param firstView where those views start in it
     */
    public static Frame of(Placement placement, IntFunction<Frame> row, int firstView, Pile pile, Grid grid) {
        Geometry fine = placement.geometry();
        int across = placement.binningFor(grid.pixel());
        int down = Numbers.clamp(
                (int) (pile.thickness() / fine.rowSpacing() + 0.01), 1, Math.max(1, placement.rows() / 2));
        int rows = placement.rows() / down;
        Geometry coarse = placement
                .binned(across)
                .geometry()
                .withRowPitch(fine.rowPitch() * down)
                .withAlignment(new Alignment(
                        0, (fine.alignment().levelRow(placement.rows()) + 0.5) / down - 0.5, null));
        Projector plane = new JosephProjector(coarse, placement.frame(), grid);
        Projector cone = new ConeProjector(new Placement(coarse, placement.frame(), rows, pile), grid);
        int bins = cone.binCount();
        float[] values = new float[cone.rayCount()];
        float[] weights = new float[values.length];
        Threads.forEach(cone.viewCount() == 0 ? 0 : rows, index -> {
            Frame joined = Frame.binned(
                    Threads.map(down, part -> row.apply(index * down + part)),
                    firstView * fine.detector().bins(),
                    across,
                    plane);
            for (int ray = 0; ray < plane.rayCount(); ray++) {
                int place = (ray / bins * rows + index) * bins + ray % bins;
                values[place] = joined.values()[ray];
                weights[place] = joined.isMeasured(ray) ? (float) joined.weight(ray) : 1;
            }
        });
        return new Frame(cone, values, weights);
    }

    /** The rows of such a measurement, as if each were a plane. */
    public static List<Frame> rows(Frame cone, Grid grid) {
        Placement placement = cone.projector().placement().orElseThrow();
        Projector plane = new JosephProjector(placement.geometry(), placement.frame(), grid);
        int bins = cone.projector().binCount();
        return Threads.map(placement.rows(), row -> {
            float[] values = new float[plane.rayCount()];
            float[] weights = new float[values.length];
            for (int ray = 0; ray < values.length; ray++) {
                int place = (ray / bins * placement.rows() + row) * bins + ray % bins;
                values[ray] = cone.values()[place];
                weights[ray] = (float) cone.weight(place);
            }
            return new Frame(plane, values, weights);
        });
    }
}
