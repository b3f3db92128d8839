package dyntomo.reconstruct;

import dyntomo.analytic.ConeBackProjection;
import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Cut;
import dyntomo.parts.Job;
import dyntomo.parts.Part;
import dyntomo.parts.Piece;
import dyntomo.parts.Span;
import dyntomo.parts.Tiling;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Filtered back-projection as a job. */
public final class BackProjectionJob {
    /** A part of a cone's volume has about so many voxels, and at least so many slices. */
    private static final int VOXELS = 1 << 24;

    private static final int FEWEST_SLICES = 64;

    private BackProjectionJob() {}

    public static Job of(Scan measured, Grid grid, Filter filter, Window window) {
        Scan scan = measured.upright();
        if (scan.geometry().isCone() && grid.slices() > 0) {
            return ofCone(scan, grid, filter, window);
        }
        int steps = scan.shape().steps();
        return new Job(Tiling.byPlanes(scan.shape().withPlane(grid.size(), grid.size())), (part, progress) -> {
            // The windows of a part's first and last frames reach beyond it.
            Span wanted = part.steps();
            Span read = new Span(
                    window.around(wanted.from(), steps)[0],
                    window.around(wanted.to() - 1, steps)[0] + window.length(steps));
            Scan excerpt = excerpt(scan, new Part(part.rows(), read));
            Hyperstack images = new FilteredBackProjection(excerpt, grid, filter).reconstruct(window, progress);
            Span kept = new Span(wanted.from() - read.from(), wanted.to() - read.from());
            return Piece.of(
                    read.equals(wanted)
                            ? images
                            : new Part(new Span(0, part.rows().length()), kept).of(images));
        });
    }

    /** A part is a slab of one frame, or the whole volume over several. Slabs share no slices. */
    private static Job ofCone(Scan scan, Grid grid, Filter filter, Window window) {
        Shape shape = grid.resultOf(scan.shape());
        int planes = Math.max(FEWEST_SLICES, VOXELS / grid.pixels());
        Cut slabs = new Cut(grid.slices(), planes, 0);
        ConeBackProjection method = new ConeBackProjection(scan, grid, filter, window);
        // The slices of a lone frame are the steps of its shape.
        boolean lone = shape.frames() == 1;
        Tiling tiling = lone
                ? new Tiling(shape, Cut.whole(1), slabs)
                : new Tiling(shape, slabs, new Cut(shape.frames(), Math.max(1, planes / grid.slices()), 0));
        return new Job(tiling, (part, progress) -> {
            Hyperstack slab = lone
                    ? method.reconstruct(part.steps(), part.rows(), progress)
                    : method.reconstruct(part.rows(), part.steps(), progress);
            return Piece.of(Hyperstack.of(part.shapeIn(shape), slab::plane));
        });
    }

    /** Frames may differ in their number of views, so a part keeps as many as its longest has, and at least one. */
    private static Scan excerpt(Scan scan, Part part) {
        Angles all = scan.geometry().angles();
        double[][] angles = IntStream.range(part.steps().from(), part.steps().to())
                .mapToObj(all::ofFrame)
                .toArray(double[][]::new);
        int views = Arrays.stream(angles).mapToInt(row -> row.length).max().orElse(0);
        Hyperstack planes = part.of(scan.sinograms());
        Shape shape = planes.shape().withPlane(planes.shape().width(), Math.max(1, views));
        return views == 0
                ? new Scan(
                        Hyperstack.of(shape, index -> Vectors.toFloats(Vectors.filled(shape.planeSize(), Double.NaN))),
                        scan.geometry().withAngles(new Angles(new double[1])))
                : new Scan(
                        Hyperstack.of(shape, index -> Arrays.copyOf(planes.plane(index), shape.planeSize())),
                        scan.geometry().withAngles(new Angles(angles)));
    }
}
