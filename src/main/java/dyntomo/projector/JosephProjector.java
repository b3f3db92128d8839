package dyntomo.projector;

import dyntomo.base.Threads;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Ray;
import java.util.Optional;

/**
 * Line integrals by linear interpolation on each row or column that a ray crosses, after P. M. Joseph, "An improved
 * algorithm for reprojecting rays through pixel images", IEEE Transactions on Medical Imaging 1 (1982).
 *
 * <p>Only a few numbers a ray are stored. Parallel beams are summed a whole line at a time by {@link ShearedViews}, and
 * fans a run of lines at a time by {@link FanSums}.
 */
public final class JosephProjector implements Projector {
    /** Below so many steps, a projection stays on one thread. */
    private static final long SMALL_WORK = 400_000;

    private final int width;
    private final int height;
    private final int views;
    private final RayPaths paths;
    private final Summation summation;
    private final Placement placement;

    /** A way to add up the weights of the paths. Its result does not depend on the parts that it is split into. */
    interface Summation {
        void project(float[] image, float[] rays, int parts);

        void backProject(float[] rays, float[] image, int parts);
    }

    /** The projector of one frame of a scan on a square grid. */
    public JosephProjector(Geometry geometry, int frame, Grid grid) {
        this(
                new Placement(geometry, frame),
                grid.aboutItsMiddle(geometry.rays(frame)),
                grid.size(),
                grid.size(),
                grid.pixel());
    }

    /** The projector of one frame of a scan on a rectangle of square pixels. */
    public JosephProjector(Geometry geometry, int frame, int width, int height, double pixel) {
        this(new Placement(geometry, frame), geometry.rays(frame), width, height, pixel);
    }

    private JosephProjector(Placement placement, Ray[] rays, int width, int height, double pixel) {
        this.placement = placement;
        Geometry geometry = placement.geometry();
        this.width = width;
        this.height = height;
        paths = RayPaths.of(rays, width, height, pixel);
        views = paths.count() / geometry.detector().bins();
        summation =
                geometry.beam() instanceof ParallelBeam ? new ShearedViews(paths, views) : new FanSums(paths, views);
    }

    @Override
    public int pixelCount() {
        return width * height;
    }

    @Override
    public int rayCount() {
        return paths.count();
    }

    @Override
    public int viewCount() {
        return views;
    }

    @Override
    public void project(float[] image, float[] rays) {
        summation.project(image, rays, parts());
    }

    @Override
    public void backProject(float[] rays, float[] image) {
        summation.backProject(rays, image, parts());
    }

    @Override
    public void trace(int ray, Entries entries) {
        paths.trace(ray, entries);
    }

    @Override
    public Optional<Placement> placement() {
        return Optional.of(placement);
    }

    private int parts() {
        return (long) rayCount() * Math.max(width, height) < SMALL_WORK ? 1 : Threads.available();
    }

    /** Where one of equal parts of a total starts. */
    static int share(int part, int parts, int total) {
        return (int) ((long) total * part / parts);
    }
}
