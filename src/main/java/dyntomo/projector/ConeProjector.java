package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.base.PerThread;
import dyntomo.base.Threads;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Ray;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/**
 * Line integrals of a volume in a cone with an upright detector, by linear interpolation on each plane that a ray
 * crosses, after P. M. Joseph, "An improved algorithm for reprojecting rays through pixel images", IEEE Transactions on
 * Medical Imaging 1 (1982). Rays are listed view by view, row by row and bin by bin. Only a few numbers are stored for
 * each bin of a view, and {@link ConeWalks} does the sums.
 */
public final class ConeProjector implements Projector {
    /** Lines are read at one height while the steepest ray climbs by at most so many slices. */
    private static final double CLIMB = 0.6;

    private static final int LONGEST_RUN = 16;

    /** So many columns are filled at once, which is a line of the cache. */
    private static final int BLOCK = 16;

    private static final PerThread<float[][]> COLUMNS = new PerThread<>(() -> new float[0][]);
    private static final PerThread<float[][]> SUMS = new PerThread<>(() -> new float[0][]);

    private final Placement placement;
    private final ConeWalks walks;
    private final int area;
    private final int bins;
    private final int rows;

    /** For each row and bin: how much longer its ray is than a level one. */
    private final float[] slants;

    /** Takes a placement that has a pile, whose slices are the square of a grid. */
    public ConeProjector(Placement placement, Grid grid) {
        this(placement, grid, grid.size(), grid.size());
    }

    /** The same with slices of any width and height, about the grid's middle and with its pixels. */
    public ConeProjector(Placement placement, Grid grid, int width, int height) {
        this.placement = placement;
        Geometry geometry = placement.geometry();
        Pile pile = Objects.requireNonNull(placement.pile());
        area = width * height;
        bins = geometry.detector().bins();
        rows = placement.rows();
        double[] reaches = new double[bins];
        Arrays.setAll(
                reaches,
                bin -> ((FanBeam) geometry.beam()).reach(geometry.detector().position(bin)));
        double levelRow = geometry.alignment().levelRow(rows);
        slants = new float[rows * bins];
        double steepest = 0;
        for (int ray = 0; ray < slants.length; ray++) {
            double slope = Math.abs(levelRow - Math.floorDiv(ray, bins)) * geometry.rowPitch() / reaches[ray % bins];
            slants[ray] = (float) Math.sqrt(1 + slope * slope);
            steepest = Math.max(steepest, slope);
        }
        Ray[] rays = grid.aboutItsMiddle(geometry.rays(placement.frame()));
        RayPaths paths = RayPaths.of(rays, width, height, grid.pixel());
        double[] nears = new double[rays.length];
        double[] strides = new double[rays.length];
        for (int path = 0; path < rays.length; path++) {
            // Lines run from the top down, or from the left.
            boolean steep = paths.steep()[path];
            double toLines = (steep ? -rays[path].dy() : rays[path].dx()) * reaches[path % bins];
            double source = steep ? -rays[path].y() : rays[path].x();
            nears[path] = (-(paths.lines(path) - 1) / 2.0 * grid.pixel() - source) / toLines;
            strides[path] = grid.pixel() / toLines;
        }
        double rowStep = geometry.rowPitch() / pile.thickness();
        walks = new ConeWalks(
                paths,
                nears,
                strides,
                (int) Numbers.clamp(CLIMB * pile.thickness() / (steepest * grid.pixel()), 1, LONGEST_RUN),
                pile.slices(),
                rows,
                pile.top() / pile.thickness() - 0.5,
                -levelRow * rowStep,
                rowStep);
    }

    @Override
    public int slices() {
        return walks.slices();
    }

    @Override
    public int pixelCount() {
        return Math.multiplyExact(area, slices());
    }

    @Override
    public int rayCount() {
        return Math.multiplyExact(walks.paths().count(), rows);
    }

    @Override
    public int viewCount() {
        return walks.paths().count() / bins;
    }

    @Override
    public int binCount() {
        return bins;
    }

    @Override
    public void project(float[] image, float[] rays) {
        float[][] slices = new float[slices()][];
        Arrays.setAll(slices, slice -> Arrays.copyOfRange(image, slice * area, (slice + 1) * area));
        project(slices, 0, rays);
    }

    @Override
    public void backProject(float[] rays, float[] image) {
        float[][] slices = new float[slices()][area];
        backProject(rays, slices, 0);
        for (int slice = 0; slice < slices.length; slice++) {
            System.arraycopy(slices[slice], 0, image, slice * area, area);
        }
    }

    @Override
    public void project(float[][] slices, int first, float[] rays) {
        float[][] columns = taken(COLUMNS, area, slices());
        float[][] sums = taken(SUMS, walks.paths().count(), rows);
        for (int block = 0; block < area; block += BLOCK) {
            for (int slice = 0; slice < slices(); slice++) {
                float[] plane = slices[first + slice];
                for (int pixel = block; pixel < Math.min(area, block + BLOCK); pixel++) {
                    columns[pixel][slice] = plane[pixel];
                }
            }
        }
        walks.project(columns, sums);
        Threads.forEach(viewCount(), view -> {
            float[] lengths = walks.paths().lengths();
            for (int row = 0, ray = view * slants.length; row < rows; row++) {
                for (int bin = 0, path = view * bins; bin < bins; bin++, path++, ray++) {
                    rays[ray] = lengths[path] * slants[row * bins + bin] * sums[path][row];
                }
            }
        });
        COLUMNS.set(columns);
        SUMS.set(sums);
    }

    @Override
    public void backProject(float[] rays, float[][] slices, int first) {
        float[][] columns = taken(COLUMNS, area, slices());
        float[][] values = taken(SUMS, walks.paths().count(), rows);
        Threads.forEach(viewCount(), view -> {
            float[] lengths = walks.paths().lengths();
            for (int row = 0, ray = view * slants.length; row < rows; row++) {
                for (int bin = 0, path = view * bins; bin < bins; bin++, path++, ray++) {
                    values[path][row] = lengths[path] * slants[row * bins + bin] * rays[ray];
                }
            }
        });
        walks.backProject(values, columns);
        for (int block = 0; block < area; block += BLOCK) {
            for (int slice = 0; slice < slices(); slice++) {
                float[] plane = slices[first + slice];
                for (int pixel = block; pixel < Math.min(area, block + BLOCK); pixel++) {
                    plane[pixel] = columns[pixel][slice];
                }
            }
        }
        COLUMNS.set(columns);
        SUMS.set(values);
    }

    @Override
    public void trace(int ray, Entries entries) {
        int within = ray % slants.length;
        walks.trace(
                ray / slants.length * bins + ray % bins,
                within / bins,
                (voxel, weight) -> entries.add(voxel, weight * slants[within]));
    }

    @Override
    public Optional<Placement> placement() {
        return Optional.of(placement);
    }

    /** Takes this thread's arrays until they are put back, as the thread may help with another task while it waits. */
    private static float[][] taken(PerThread<float[][]> kept, int count, int length) {
        float[][] arrays = kept.take();
        return arrays.length == count && count > 0 && arrays[0].length == length ? arrays : new float[count][length];
    }
}
