package dyntomo.reconstruct;

import dyntomo.analytic.ConeBackProjection;
import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.parts.Span;
import dyntomo.projector.ConeFrames;
import dyntomo.projector.Frame;
import dyntomo.projector.Pile;
import dyntomo.projector.Placement;
import dyntomo.projector.Problem;
import dyntomo.projector.Projector;
import dyntomo.scan.Alignment;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import java.util.List;
import java.util.Optional;

/**
 * What a slab of a cone's volume needs: the rows that look through it, and every slice that those rows pass. The
 * further slices are solved for and dropped. So neither the rest of a tall sample nor the next slab leaves bright ends.
 */
final class ConeSlabs {
    /** No matter lies nearer to the source than this share of the axis's distance. */
    private static final double NEAREST = 0.2;

    private final Problem problem;
    private final Grid grid;
    private final Geometry geometry;
    private final int rows;
    private final double levelRow;

    /** The distances of the nearest and the farthest matter from the source, over that of the axis. */
    private final double near;

    private final double far;

    ConeSlabs(Problem problem) {
        this.problem = problem;
        grid = problem.grid();
        geometry = problem.projectors().apply(0).placement().orElseThrow().geometry();
        rows = problem.sinograms().shape().slices();
        levelRow = geometry.alignment().levelRow(rows);
        double half = grid.size() * grid.pixel() / 2;
        double radius = Math.min(grid.farthestCorner(), Math.max(half, geometry.fieldOfView() / 2));
        double share = radius / ((FanBeam) geometry.beam()).sourceToAxis();
        near = Math.max(NEAREST, 1 - share);
        far = 1 + share;
    }

    /** The rows that look through some slices. There may be none. */
    Span rowsThrough(Span slices) {
        double top = grid.height(slices.from() - 0.5) / geometry.rowSpacing();
        double bottom = grid.height(slices.to() - 0.5) / geometry.rowSpacing();
        int from = (int) Numbers.clamp(Math.floor(levelRow - Math.max(top / near, top / far)), 0, rows);
        int to = (int) Numbers.clamp(Math.ceil(levelRow - Math.min(bottom / near, bottom / far)) + 1, from, rows);
        return new Span(from, to);
    }

    /** The slices that some rows pass, counted as the grid's. They may reach past it. */
    Span slicesPassedBy(Span some) {
        double top = (levelRow - some.from()) * geometry.rowSpacing();
        double bottom = (levelRow - some.to() + 1) * geometry.rowSpacing();
        int from = (int) Math.floor(grid.slice(Math.max(top * near, top * far)));
        int to = (int) Math.ceil(grid.slice(Math.min(bottom * near, bottom * far))) + 1;
        return new Span(from, Math.max(to, from + 2));
    }

    /** The slices that reach into what the cone sees of the rotation axis. Others would be guesses. */
    Span seen() {
        return ConeBackProjection.seenSlices(new Scan(problem.sinograms(), geometry), grid);
    }

    /** The slices that are solved for, to get some. */
    Span solvedFor(Span slices) {
        return slicesPassedBy(rowsThrough(slices));
    }

    /** About as many rows as some slices are high, around one, and among those that look through the grid. */
    Span rowsAround(int row, int slices) {
        Span all = rowsThrough(new Span(0, grid.slices()));
        return all.around(row, (int) Math.max(2, Math.round(slices * grid.pixel() / geometry.rowSpacing())));
    }

    /** The rays in a frame of some rows, once those that are finer than the voxels are joined. */
    double rays(Span some) {
        return Math.min(1, 2 * geometry.resolution() / grid.pixel())
                * Math.min(1, 2 * geometry.rowSpacing() / grid.pixel())
                * some.length()
                * problem.sinograms().shape().planeSize();
    }

    /** The first frame's row that is a plane, if the detector has it. */
    Optional<Frame> levelRow() {
        return Optional.of((int) Math.round(levelRow))
                .filter(new Span(0, rows)::contains)
                .map(row -> problem.measured(row, problem.projectors().apply(0)));
    }

    Pile pile(Span slices) {
        return new Pile(slices.length(), grid.height(slices.from() - 0.5), grid.pixel());
    }

    /** Some rows of a frame, looking through a pile. */
    Placement placement(int frame, Span some, Pile pile) {
        return new Placement(
                geometry.withAlignment(new Alignment(0, levelRow - some.from(), null)), frame, some.length(), pile);
    }

    /** For each frame, one measurement of all the slices that some rows pass. */
    List<List<Frame>> frames(Span some, Span frames) {
        Pile pile = pile(slicesPassedBy(some));
        return Threads.map(frames.length(), index -> {
            int frame = frames.from() + index;
            Projector plane = problem.projectors().apply(frame);
            return List.of(ConeFrames.of(
                    placement(frame, some, pile),
                    row -> problem.measured(frame * rows + some.from() + row, plane),
                    0,
                    pile,
                    grid));
        });
    }
}
