package dyntomo.analytic;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Window;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Grid;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Filtered back-projection, after A. C. Kak and M. Slaney, "Principles of Computerized Tomographic Imaging" (1988),
 * chapter 3. Their formula for a flat detector holds for a shifted and tilted one when depth is measured along the
 * detector's normal, so views are filtered as they were measured, with no rebinning.
 */
public final class FilteredBackProjection {
    private final Scan scan;
    private final Grid grid;
    private final Detector detector;
    private final Perspective perspective;
    private final ViewFilter filter;

    private record View(double angle, float[] values) {}

    public FilteredBackProjection(Scan scan, Grid grid, Filter window) {
        this.scan = scan.upright();
        this.grid = grid;
        detector = scan.geometry().detector();
        perspective = Perspective.of(scan.geometry());
        filter = new ViewFilter(
                detector,
                perspective.margin(),
                window,
                grid.pixel() / scan.geometry().resolution());
    }

    /** Reconstructs each frame from the views of its window. A window with no measurements gives zeros. */
    public Movie reconstruct(Window window, Progress progress) {
        Shape shape = scan.shape().withPlane(grid.size(), grid.size());
        double views = (double) scan.shape().height() * window.length(shape.steps());
        Memory.require(
                (12.0 * grid.pixels() + 8 * views * filter.width()) * Math.min(shape.planes(), Threads.available()),
                "size or window");
        Movie movie = Movie.ofAnySize(shape);
        double[] spans = Vectors.filled(shape.planes(), Math.PI);
        AtomicInteger done = new AtomicInteger();
        Threads.forEach(shape.planes(), plane -> {
            Runnable tick = () -> progress.update("Back-projecting", (double) done.get() / shape.planes());
            List<View> measured = views(plane % shape.rows(), window.around(plane / shape.rows(), shape.steps()));
            if (!measured.isEmpty()) {
                double[] angles = measured.stream().mapToDouble(View::angle).toArray();
                Coverage coverage = new Coverage(scan.geometry().beam(), detector, angles);
                spans[plane] = coverage.span();
                List<FilteredView> filtered = filtered(measured, coverage, tick);
                movie.setPlane(
                        plane,
                        scan.geometry().beam() instanceof FanBeam
                                ? FanSmear.of(filtered, grid.size(), tick)
                                : ParallelSmear.of(filtered, grid.size(), tick));
            }
            done.incrementAndGet();
        });
        Coverage.warnIfNarrow(Arrays.stream(spans).min().orElseThrow(), progress);
        return movie;
    }

    private List<View> views(int row, int[] frames) {
        List<View> views = new ArrayList<>();
        int bins = detector.bins();
        for (int frame : frames) {
            float[] plane = scan.sinograms().plane(scan.shape().plane(row, frame));
            double[] angles = scan.geometry().radians(frame);
            for (int view = 0; view < angles.length; view++) {
                float[] values = Arrays.copyOfRange(plane, view * bins, (view + 1) * bins);
                if (ViewFilter.isMeasured(values)) {
                    views.add(new View(angles[view], values));
                }
            }
        }
        return views;
    }

    private List<FilteredView> filtered(List<View> views, Coverage coverage, Runnable tick) {
        FilteredView[] filtered = new FilteredView[views.size()];
        Threads.forEach(Numbers.partsOf(views.size(), 2), pair -> {
            tick.run();
            double[][] signals = new double[Math.min(2, views.size() - 2 * pair)][];
            Arrays.setAll(
                    signals,
                    part -> filter.extended(
                            views.get(2 * pair + part).values,
                            bin -> perspective.obliquity()[bin] * coverage.weight(2 * pair + part, bin)));
            List<float[]> results = filter.apply(signals);
            for (int part = 0; part < signals.length; part++) {
                double angle = views.get(2 * pair + part).angle;
                filtered[2 * pair + part] = new FilteredView(
                        results.get(part),
                        perspective.place().turned(angle).ofPixels(grid),
                        perspective.depth().turned(angle).ofPixels(grid));
            }
        });
        return List.of(filtered);
    }
}
