package dyntomo.projector;

import dyntomo.base.PerThread;
import dyntomo.base.Threads;
import java.util.Arrays;

/** Sums any rays one by one. They walk a padded copy of the image, upright or transposed, with no test for the edge. */
final class RayWalks implements JosephProjector.Summation {
    private static final PerThread<float[]> SCRATCH = new PerThread<>(() -> new float[0]);

    private final RayPaths paths;
    private final int width;
    private final int height;

    /** The padded copy holds the rows, then from this index on the columns. */
    private final int columnsStart;

    /** For each ray: its position in the padded copy on its first line, and the step to the next line. */
    private final long[] start;

    private final long[] step;

    RayWalks(RayPaths paths) {
        this.paths = paths;
        width = paths.width();
        height = paths.height();
        columnsStart = height * (width + 2);
        start = new long[paths.count()];
        step = new long[paths.count()];
        for (int ray = 0; ray < start.length; ray++) {
            step[ray] = paths.rises()[ray] + (paths.cells(ray) + 2) * RayPaths.ONE;
            start[ray] = paths.origins()[ray]
                    + paths.firstLines()[ray] * step[ray]
                    + (paths.steep()[ray] ? 1 : columnsStart + 1) * RayPaths.ONE;
        }
    }

    @Override
    public void project(float[] image, float[] rays, int parts) {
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
        Threads.forEach(parts, part -> {
            int end = JosephProjector.share(part + 1, parts, start.length);
            for (int ray = JosephProjector.share(part, parts, start.length); ray < end; ray++) {
                rays[ray] = paths.lengths()[ray] * gather(padded, start[ray], step[ray], paths.lineCounts()[ray]);
            }
        });
        SCRATCH.set(padded);
    }

    @Override
    public void backProject(float[] rays, float[] image, int parts) {
        float[] padded = scratch();
        Arrays.fill(padded, 0, paddedSize(), 0);
        // Threads own lines, not rays, so each cell sums its rays in the same order however the work is split.
        Threads.forEach(parts, part -> {
            for (int ray = 0; ray < start.length; ray++) {
                int first = paths.firstLines()[ray];
                int lines = paths.lines(ray);
                int from = Math.max(first, JosephProjector.share(part, parts, lines));
                int to = Math.min(first + paths.lineCounts()[ray], JosephProjector.share(part + 1, parts, lines));
                if (from < to && rays[ray] != 0) {
                    long position = start[ray] + (from - first) * step[ray];
                    scatter(padded, position, step[ray], to - from, paths.lengths()[ray] * rays[ray]);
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

    private static float gather(float[] padded, long from, long stride, int count) {
        float nearSum = 0;
        float slopeSum = 0;
        long position = from;
        for (int i = 0; i < count; i++, position += stride) {
            int cell = RayPaths.whole(position);
            float near = padded[cell];
            nearSum += near;
            slopeSum += RayPaths.fraction(position) * (padded[cell + 1] - near);
        }
        return nearSum + slopeSum;
    }

    private static void scatter(float[] padded, long from, long stride, int count, float value) {
        long position = from;
        for (int i = 0; i < count; i++, position += stride) {
            int cell = RayPaths.whole(position);
            float far = RayPaths.fraction(position) * value;
            padded[cell] += value - far;
            padded[cell + 1] += far;
        }
    }

    private int paddedSize() {
        return columnsStart + width * (height + 2);
    }

    /** Takes this thread's array until it is put back, as the thread may help with another task while it waits. */
    private float[] scratch() {
        float[] kept = SCRATCH.take();
        return kept.length >= paddedSize() ? kept : new float[paddedSize()];
    }
}
