package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Ray;
import java.util.Arrays;

/**
 * Line integrals by linear interpolation on each row or column that a ray crosses, after P. M. Joseph, "An improved
 * algorithm for reprojecting rays through pixel images", IEEE Transactions on Medical Imaging 1 (1982).
 *
 * <p>Only five numbers a ray are stored. Rays walk a padded copy of the image, upright or transposed, so the inner
 * loops have no test for the edge. Positions are fixed-point, so both directions and any split of the work between
 * threads meet exactly the same weights.
 */
public final class JosephProjector implements Projector {
    private static final int FRACTION_BITS = 32;
    private static final double ONE = 0x1p32;
    /** Below so many steps, a projection stays on one thread. */
    private static final long SMALL_WORK = 200_000;

    private static final ThreadLocal<float[]> SCRATCH = ThreadLocal.withInitial(() -> new float[0]);

    private final int width;
    private final int height;
    private final int views;
    /** The padded copy holds the rows, then from this index on the columns. */
    private final int columnsStart;
    /** For each ray: its first line, counting the rows and then the columns, and how many lines it crosses. */
    private final int[] firstLine;

    private final int[] lineCount;
    /** For each ray: its position in the padded copy on its first line, and the step to the next line. */
    private final long[] start;

    private final long[] step;
    /** For each ray: its length between two lines. */
    private final float[] length;

    /** The projector of one frame of a scan on a square grid. */
    public JosephProjector(Geometry geometry, int frame, Grid grid) {
        this(geometry, frame, grid.size(), grid.size(), grid.pixel());
    }

    /** The projector of one frame of a scan on a rectangle of square pixels. */
    public JosephProjector(Geometry geometry, int frame, int width, int height, double pixel) {
        Ray[] rays = geometry.rays(frame);
        this.width = width;
        this.height = height;
        views = rays.length / geometry.detector().bins();
        columnsStart = height * (width + 2);
        firstLine = new int[rays.length];
        lineCount = new int[rays.length];
        start = new long[rays.length];
        step = new long[rays.length];
        length = new float[rays.length];
        for (int ray = 0; ray < rays.length; ray++) {
            aim(ray, rays[ray], pixel);
        }
    }

    private void aim(int index, Ray ray, double pixel) {
        double row = (height - 1) / 2.0 - ray.y() / pixel;
        double column = (width - 1) / 2.0 + ray.x() / pixel;
        boolean steep = Math.abs(ray.dy()) >= Math.abs(ray.dx());
        double slope = steep ? -ray.dx() / ray.dy() : -ray.dy() / ray.dx();
        // The crossing of line 0, counted from the padding cell.
        double crossing = 1 + (steep ? column - row * slope : row - column * slope);
        int lines = steep ? height : width;
        int cells = steep ? width : height;
        length[index] = (float) (pixel / Math.abs(steep ? ray.dy() : ray.dx()));
        if (!(Math.abs(crossing) < 2.0 * (lines + cells))) {
            return;
        }
        long origin = Math.round(crossing * ONE);
        long rise = Math.round(slope * ONE);
        long end = (cells + 1L) << FRACTION_BITS;
        // The lines on which 0 <= origin + line * rise < end.
        long from = 0;
        long to = origin >= 0 && origin < end ? lines : 0;
        if (rise != 0) {
            long nearEdge = rise > 0 ? origin : end - 1 - origin;
            from = Math.max(0, -Math.floorDiv(nearEdge, Math.abs(rise)));
            to = Math.min(lines, Math.floorDiv(end - 1 - nearEdge, Math.abs(rise)) + 1);
        }
        if (from < to) {
            firstLine[index] = (int) from + (steep ? 0 : height);
            lineCount[index] = (int) (to - from);
            step[index] = rise + ((cells + 2L) << FRACTION_BITS);
            start[index] = origin + from * step[index] + ((long) (steep ? 0 : columnsStart) << FRACTION_BITS);
        }
    }

    @Override
    public int pixelCount() {
        return width * height;
    }

    @Override
    public int rayCount() {
        return start.length;
    }

    @Override
    public int viewCount() {
        return views;
    }

    @Override
    public void project(float[] image, float[] rays) {
        float[] padded = scratch();
        for (int row = 0; row < height; row++) {
            int line = row * (width + 2);
            padded[line] = 0;
            System.arraycopy(image, row * width, padded, line + 1, width);
            padded[line + width + 1] = 0;
        }
        for (int column = 0; column < width; column++) {
            int line = columnsStart + column * (height + 2);
            padded[line] = 0;
            for (int row = 0; row < height; row++) {
                padded[line + 1 + row] = padded[row * (width + 2) + 1 + column];
            }
            padded[line + height + 1] = 0;
        }
        int parts = parts();
        Threads.forEach(parts, part -> {
            for (int ray = share(part, parts, rayCount()); ray < share(part + 1, parts, rayCount()); ray++) {
                rays[ray] = length[ray] * gather(padded, start[ray], step[ray], lineCount[ray]);
            }
        });
        SCRATCH.set(padded);
    }

    @Override
    public void backProject(float[] rays, float[] image) {
        float[] padded = scratch();
        Arrays.fill(padded, 0, paddedSize(), 0);
        // Threads own lines, not rays, so each cell sums its rays in the same order however the work is split.
        int parts = parts();
        Threads.forEach(parts, part -> {
            int top = share(part, parts, height + width);
            int bottom = share(part + 1, parts, height + width);
            for (int ray = 0; ray < start.length; ray++) {
                int from = Math.max(top, firstLine[ray]);
                int count = Math.min(bottom, firstLine[ray] + lineCount[ray]) - from;
                if (count > 0 && rays[ray] != 0) {
                    long position = start[ray] + (from - firstLine[ray]) * step[ray];
                    scatter(padded, position, step[ray], count, length[ray] * rays[ray]);
                }
            }
        });
        for (int row = 0; row < height; row++) {
            int line = row * (width + 2) + 1;
            int transposed = columnsStart + 1 + row;
            for (int column = 0; column < width; column++) {
                image[row * width + column] = padded[line + column] + padded[transposed + column * (height + 2)];
            }
        }
        SCRATCH.set(padded);
    }

    @Override
    public void trace(int ray, Entries entries) {
        boolean steep = firstLine[ray] < height;
        int cells = steep ? width : height;
        int cellStride = steep ? 1 : width;
        int first = firstLine[ray] - (steep ? 0 : height);
        long position = start[ray];
        for (int line = first; line < first + lineCount[ray]; line++, position += step[ray]) {
            int cell = (int) (position >> FRACTION_BITS) - (steep ? 0 : columnsStart) - line * (cells + 2) - 1;
            int pixel = line * (steep ? width : 1) + cell * cellStride;
            double far = fraction(position);
            if (cell >= 0) {
                entries.add(pixel, (1 - far) * length[ray]);
            }
            if (cell + 1 < cells) {
                entries.add(pixel + cellStride, far * length[ray]);
            }
        }
    }

    private static float gather(float[] padded, long from, long stride, int count) {
        float nearSum = 0;
        float slopeSum = 0;
        long position = from;
        for (int i = 0; i < count; i++, position += stride) {
            int cell = (int) (position >> FRACTION_BITS);
            float near = padded[cell];
            nearSum += near;
            slopeSum += fraction(position) * (padded[cell + 1] - near);
        }
        return nearSum + slopeSum;
    }

    private static void scatter(float[] padded, long from, long stride, int count, float value) {
        long position = from;
        for (int i = 0; i < count; i++, position += stride) {
            int cell = (int) (position >> FRACTION_BITS);
            float far = fraction(position) * value;
            padded[cell] += value - far;
            padded[cell + 1] += far;
        }
    }

    /** The fraction of a position, by writing its bits into a float between 1 and 2. That beats a conversion. */
    private static float fraction(long position) {
        return Float.intBitsToFloat(0x3f800000 | ((int) position >>> 9)) - 1;
    }

    private int parts() {
        int threads = (long) rayCount() * Math.max(width, height) < SMALL_WORK ? 1 : Threads.available();
        return threads == 1 ? 1 : 2 * Numbers.partsOf(threads, 2);
    }

    private static int share(int part, int parts, int total) {
        return (int) ((long) total * part / parts);
    }

    private int paddedSize() {
        return columnsStart + width * (height + 2);
    }

    /** Takes this thread's array until it is put back, as the thread may help with another task while it waits. */
    private float[] scratch() {
        float[] kept = SCRATCH.get();
        SCRATCH.remove();
        return kept.length >= paddedSize() ? kept : new float[paddedSize()];
    }
}
