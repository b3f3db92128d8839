package dyntomo.analytic;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.parts.Cut;
import dyntomo.parts.Span;
import dyntomo.projector.Window;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Filtered back-projection of a cone beam, after L. A. Feldkamp, L. C. Davis and J. W. Kress, "Practical cone-beam
 * algorithm" (1984). Each detector row is weighted by the cosine of its climb, filtered as the row of a fan, and
 * smeared back along its rays.
 *
 * <p>The formula is exact for a sample that does not change with height, whose weighted rows are all the same. So a
 * voxel that falls above or below the detector in some views takes the outermost row, and a tall sample keeps its level
 * up to the last slice. Voxels outside the field of view, and slices that the cone misses at the axis, are 0.
 *
 * <p>The slabs that are worked on are as thick as the heap allows, which changes no value.
 */
public final class ConeBackProjection {
    /** A slab has at most so many slices, and takes at most this share of the heap. */
    private static final int THICKEST = 64;

    private static final double HEAP_SHARE = 0.125;

    /** So many missing rows on end, or those of one voxel, are interpolated with no warning. */
    private static final int BRIDGED_ROWS = 2;

    /** A short scan may lack this share of its fan, whose outermost rays mostly see air, or so many radians. */
    private static final double LACKING_FAN = 0.25;

    private static final double LEAST_LACK = Math.toRadians(2);

    private final Scan scan;
    private final Grid grid;
    private final Window window;
    private final ConeField field;
    private final ViewFilter filter;
    private final Span kept;
    private final int thickness;

    /** The band that the last call left, of which the next slab needs much. Calls at the same time have one each. */
    private final AtomicReference<@Nullable FilteredRows> spare = new AtomicReference<>();

    /** The beam must be a cone, and the grid must have slices. */
    public ConeBackProjection(Scan scan, Grid grid, Filter filter, Window window) {
        this.scan = scan.upright();
        this.grid = grid;
        this.window = window;
        Geometry geometry = this.scan.geometry();
        Perspective perspective = Perspective.of(geometry);
        field = new ConeField(geometry, scan.shape().slices(), grid, perspective);
        this.filter =
                new ViewFilter(geometry.detector(), perspective.margin(), filter, grid.pixel() / geometry.resolution());
        kept = field.values(this.filter.width());
        double fitting = HEAP_SHARE * Runtime.getRuntime().maxMemory() / ConeSmear.bytesPerSlice(grid.size());
        thickness = (int) Numbers.clamp(fitting, 1, Math.min(THICKEST, grid.slices()));
    }

    /** The slices of a grid that reach into what a cone sees of the rotation axis. All others come out as 0. */
    public static Span seenSlices(Scan scan, Grid grid) {
        return new ConeField(scan.geometry(), scan.shape().slices(), grid, Perspective.of(scan.geometry())).slices();
    }

    /** Some slices of some frames, each from the views of its window. A window with no measurements gives zeros. */
    public Hyperstack reconstruct(Span slices, Span frames, Progress progress) {
        Movie movie = Movie.ofAnySize(new Shape(grid.size(), grid.size(), slices.length(), frames.length()));
        int from = Math.max(slices.from(), field.slices().from());
        int to = Math.min(slices.to(), field.slices().to());
        if (from >= to) {
            return movie;
        }
        FilteredRows band = spare.getAndSet(null);
        band = band == null ? band() : band;
        requireMemory();
        Cut slabs = new Cut(to - from, thickness, 0);
        ConeSmear smear = new ConeSmear(field, thickness);
        double arc = 2 * Math.PI;
        Span gap = new Span(0, 0);
        for (int frame = 0; frame < frames.length(); frame++) {
            int[] pooled = window.around(frames.from() + frame, scan.shape().frames());
            PooledViews views = new PooledViews(scan, pooled, field.perspective(), filter, kept);
            for (int index = 0; index < slabs.count(); index++) {
                Progress step = progress.step(frame, frames.length()).step(index, slabs.count());
                Span slab = new Span(
                        from + slabs.span(index).from(),
                        from + slabs.span(index).to());
                band.hold(field.rows(slab), views, step.part(0, 0.2));
                sum(slab, views, band, smear, step.part(0.2, 1));
                int first = frame * slices.length() + slab.from() - slices.from();
                Threads.forEach(slab.length(), slice -> movie.setPlane(first + slice, smear.slice(slice)));
            }
            arc = Math.min(arc, views.leastArc());
            gap = views.longestGap().length() > gap.length() ? views.longestGap() : gap;
        }
        spare.set(band);
        warn(arc, gap, progress);
        return movie;
    }

    private void warn(double arc, Span gap, Progress progress) {
        double fan = field.fanAngle();
        if (!Coverage.warnIfNarrow(arc, progress) && Math.PI + fan - arc > Math.max(LEAST_LACK, LACKING_FAN * fan)) {
            progress.warn("The views of a frame cover " + Math.round(Math.toDegrees(arc)) + " degrees, but this cone "
                    + "needs " + Math.round(Math.toDegrees(Math.PI + fan)) + ": half a turn and the angle of its fan. "
                    + "One side of each slice comes out streaked. Measure more angles, or raise window.");
        }
        if (gap.length() > Math.max(BRIDGED_ROWS, field.rowsPerVoxel())) {
            progress.warn("Detector rows " + (gap.from() + 1) + " to " + gap.to() + " have no measurements. The slices "
                    + "at their height are made up from the rows beside them.");
        }
    }

    private void sum(Span slab, PooledViews views, FilteredRows band, ConeSmear smear, Progress progress) {
        Span rows = field.rows(slab);
        smear.begin(slab);
        for (int first = 0; first < views.count(); first += FilteredRows.BATCH) {
            progress.update("Back-projecting", (double) first / views.count());
            int batch = first / FilteredRows.BATCH;
            // A last view without a partner gets one of zeros.
            int count = Math.min(FilteredRows.BATCH, 2 * Numbers.partsOf(views.count() - first, 2));
            double[] angles = IntStream.range(first, first + count)
                    .mapToDouble(view -> views.angle(Math.min(view, views.count() - 1)))
                    .toArray();
            smear.add(angles, Threads.map(rows.length(), row -> band.batch(rows.from() + row, batch)), kept);
        }
    }

    /** One that holds the rows of any slab. */
    private FilteredRows band() {
        Span seen = field.slices();
        int rows = IntStream.range(seen.from(), seen.to())
                .map(first -> field.rows(new Span(first, Math.min(seen.to(), first + thickness)))
                        .length())
                .max()
                .orElseThrow();
        return new FilteredRows(rows, mostViews(), kept.length());
    }

    private void requireMemory() {
        double row = (double) Float.BYTES * mostViews() * (2 * scan.shape().width() + kept.length());
        Memory.require(
                thickness * ConeSmear.bytesPerSlice(grid.size())
                        + Threads.available() * Math.max(row + filter.bytesAtOnce(), 2.0 * Float.BYTES * grid.pixels()),
                "size or window");
    }

    private int mostViews() {
        return Math.multiplyExact(
                scan.shape().height(), window.length(scan.shape().frames()));
    }
}
