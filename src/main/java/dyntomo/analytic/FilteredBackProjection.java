package dyntomo.analytic;

import dyntomo.base.BadInputException;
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
import java.util.stream.IntStream;

/**
 * Filtered back-projection, after A. C. Kak and M. Slaney, "Principles of Computerized Tomographic Imaging" (1988),
 * chapter 3. Their formula for a flat detector holds for a shifted and tilted one when depth is measured along the
 * detector's normal, so views are filtered as they were measured, with no rebinning.
 */
public final class FilteredBackProjection {
    private final Scan scan;
    private final Grid grid;
    private final Detector detector;
    private final int margin;
    private final ViewFilter filter;

    /** At view angle 0, a point falls on the detector at position / depth. Depth is 1 on the detector. */
    private final Linear position;

    private final Linear depth;

    /** For each bin, R cos(gamma) / D: the change of variables from parallel rays. */
    private final double[] obliquity;

    private record View(double angle, float[] values) {}

    public FilteredBackProjection(Scan scan, Grid grid, Filter window) {
        this.scan = scan.upright();
        this.grid = grid;
        detector = scan.geometry().detector();
        obliquity = Vectors.filled(detector.bins(), 1);
        if (scan.geometry().beam() instanceof FanBeam fan) {
            double cosine = Math.cos(Math.toRadians(fan.tilt()));
            double sine = Math.sin(Math.toRadians(fan.tilt()));
            double across = fan.detectorShift() - fan.sourceShift();
            // D, and the position of the detector's point that is nearest to the source.
            double distance = fan.sourceToDetector() * cosine - across * sine;
            double foot = -across * cosine - fan.sourceToDetector() * sine;
            if (!(distance > 0)) {
                throw new BadInputException("The detector faces away from the source. Check tilt and the shifts.");
            }
            depth = fromSource(fan, -sine / distance, cosine / distance);
            position = fromSource(fan, cosine + foot * depth.perX(), sine + foot * depth.perY());
            Arrays.setAll(obliquity, bin -> Coverage.toAxis(fan.ray(detector.position(bin))) / distance);
        } else {
            depth = new Linear(0, 0, 1);
            position = new Linear(1, 0, 0);
        }
        // The farther the axis is from the middle, the farther past the detector's near end the image falls.
        double offCentre = Math.abs(bin(position.constant() / depth.constant()) - (detector.bins() - 1) / 2.0);
        margin = (int) Math.ceil(detector.bins() / 2.0 + 3 * Math.min(offCentre, detector.bins()));
        filter = new ViewFilter(
                detector, margin, window, grid.pixel() / scan.geometry().resolution());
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
        double least = Arrays.stream(spans).min().orElseThrow();
        if (least < 0.9 * Math.PI) {
            progress.warn("The views of a frame cover only " + Math.round(Math.toDegrees(least))
                    + " of 180 degrees, so back-projection smears it. Raise window, or use method=tv.");
        }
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
                if (IntStream.range(0, bins).anyMatch(bin -> Float.isFinite(values[bin]))) {
                    views.add(new View(angles[view], values));
                }
            }
        }
        return views;
    }

    private List<FilteredView> filtered(List<View> views, Coverage coverage, Runnable tick) {
        Linear place = position.mixed((detector.mirrored() ? -1 : 1) / detector.pitch(), depth, margin + bin(0));
        FilteredView[] filtered = new FilteredView[views.size()];
        Threads.forEach(Numbers.partsOf(views.size(), 2), pair -> {
            tick.run();
            double[][] signals = new double[Math.min(2, views.size() - 2 * pair)][];
            Arrays.setAll(
                    signals,
                    part -> filter.extended(
                            views.get(2 * pair + part).values,
                            bin -> obliquity[bin] * coverage.weight(2 * pair + part, bin)));
            List<float[]> results = filter.apply(signals);
            for (int part = 0; part < signals.length; part++) {
                double angle = views.get(2 * pair + part).angle;
                filtered[2 * pair + part] = new FilteredView(
                        results.get(part),
                        place.turned(angle).ofPixels(grid),
                        depth.turned(angle).ofPixels(grid));
            }
        });
        return List.of(filtered);
    }

    private double bin(double place) {
        return detector.axis() + (detector.mirrored() ? -place : place) / detector.pitch();
    }

    /** The function with these slopes that is zero at the source. */
    private static Linear fromSource(FanBeam fan, double perX, double perY) {
        return new Linear(perX, perY, perY * fan.sourceToAxis() - perX * fan.sourceShift());
    }
}
