package dyntomo.prepare;

import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Problem;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One slice, back-projected with the axis that was found and with one on either side of it. The right axis gives the
 * sharpest edges. Of a cone, it is a slice about level with the source.
 *
 * @param axes the three axes, in bins
 * @param slices a plane for each
 */
public record AxisPreview(List<Double> axes, Hyperstack slices) {
    private static final int SIZE = 320;
    /** Frames are pooled until they have so many views. */
    private static final int VIEWS = 120;

    public static AxisPreview of(Scan measured, Progress progress) {
        Scan scan = ClearRow.of(measured).upright();
        Geometry geometry = scan.geometry();
        Shape shape = scan.shape();
        Grid grid = Grid.covering(geometry, SIZE, null);
        boolean turns = geometry.angles().rows() > 1;
        Excerpt excerpt = Excerpt.of(Problem.of(scan, grid), turns ? Numbers.partsOf(VIEWS, shape.height()) : 1);
        float[] views = new float
                [excerpt.frames().stream()
                        .mapToInt(frame -> frame.values().length)
                        .sum()];
        FloatBuffer filling = FloatBuffer.wrap(views);
        excerpt.frames().forEach(frame -> filling.put(frame.values()));
        Angles angles = new Angles(IntStream.range(0, excerpt.frames().size())
                .boxed()
                .flatMapToDouble(frame -> Arrays.stream(geometry.angles().ofFrame(excerpt.firstFrame() + frame)))
                .toArray());
        Hyperstack sinogram = Hyperstack.of(new Shape(shape.width(), angles.views(), 1, 1), plane -> views);
        // Less than two pixels of the preview would not show.
        double step = 2.0 * Numbers.partsOf(shape.width(), SIZE);
        double found = geometry.detector().axis();
        List<Double> axes = List.of(found - step, found, found + step);
        Movie slices = new Movie(new Shape(SIZE, SIZE, axes.size(), 1));
        for (int index = 0; index < axes.size(); index++) {
            Geometry trial =
                    geometry.withAngles(angles).withDetector(geometry.detector().withAxis(axes.get(index)));
            slices.setPlane(
                    index,
                    new FilteredBackProjection(new Scan(sinogram, trial), grid, Filter.RAMP)
                            .reconstruct(new Window(1), progress.step(index, axes.size()))
                            .plane(0));
        }
        return new AxisPreview(axes, slices);
    }
}
