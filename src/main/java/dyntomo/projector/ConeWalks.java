package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.Arrays;

/**
 * Sums the rays of a cone through upright columns of voxels. Seen from above, all rows of a bin share one path, so its
 * columns are mixed whole, in loops that the compiler vectorises. A run of lines is added up before the rows read it at
 * their heights. Beyond the first and the last slice, their values go on.
 *
 * @param paths for each view and bin
 * @param nears for each path: the share of its way from the source to the detector that lies before line 0
 * @param strides that share from one line to the next
 * @param run the lines that are read at one height
 * @param level the place among the slices that is level with the source
 * @param firstRow how far below that the first row of the detector lies, in slices
 * @param rowStep how far each row lies below the last
 */
record ConeWalks(
        RayPaths paths,
        double[] nears,
        double[] strides,
        int run,
        int slices,
        int rows,
        double level,
        double firstRow,
        double rowStep) {
    /** At most so many paths are one task. They take each run of lines together, while its columns are in the cache. */
    private static final int BUNDLE = 512;

    /** Keeps the rows apart where a grid reaches behind the source. */
    private static final double NEAREST = 1e-3;

    /** Overwrites each path's rows with the sums over its lines. */
    void project(float[][] columns, float[][] sums) {
        int bundles = Math.max(Threads.available(), Numbers.partsOf(sums.length, BUNDLE));
        Threads.forEach(bundles, bundle -> {
            int firstPath = JosephProjector.share(bundle, bundles, sums.length);
            int endPath = JosephProjector.share(bundle + 1, bundles, sums.length);
            float[] profile = new float[slices + 1];
            float[] nothing = new float[slices];
            for (int path = firstPath; path < endPath; path++) {
                Arrays.fill(sums[path], 0);
            }
            for (int group = 0; group < Numbers.partsOf(Math.max(paths.width(), paths.height()), run); group++) {
                for (int path = firstPath; path < endPath; path++) {
                    int from = Math.max(paths.firstLines()[path], group * run);
                    int to = Math.min(paths.firstLines()[path] + paths.lineCounts()[path], (group + 1) * run);
                    if (from < to) {
                        mixLines(columns, path, from, to, nothing, profile);
                        read(profile, share(path, from, to), sums[path]);
                    }
                }
            }
        });
    }

    /** Overwrites a profile with the sum of the columns that a path meets on a run of lines. */
    private void mixLines(float[][] columns, int path, int from, int to, float[] nothing, float[] profile) {
        System.arraycopy(nothing, 0, profile, 0, slices);
        for (int line = from; line < to; line++) {
            long position = paths.origins()[path] + line * paths.rises()[path];
            int cell = RayPaths.whole(position);
            mix(
                    column(columns, path, line, cell, nothing),
                    column(columns, path, line, cell + 1, nothing),
                    RayPaths.fraction(position),
                    profile);
        }
    }

    /** The transpose. Tasks own lines, so each voxel sums its rays in the same order for any number of threads. */
    void backProject(float[][] values, float[][] columns) {
        for (float[] column : columns) {
            Arrays.fill(column, 0);
        }
        for (boolean steep : new boolean[] {true, false}) {
            Threads.forEach(Numbers.partsOf(steep ? paths.height() : paths.width(), run), group -> {
                float[] profile = new float[slices + 1];
                float[] nothing = new float[slices];
                for (int path = 0; path < values.length; path++) {
                    int from = Math.max(paths.firstLines()[path], group * run);
                    int to = Math.min(paths.firstLines()[path] + paths.lineCounts()[path], (group + 1) * run);
                    if (paths.steep()[path] != steep || from >= to) {
                        continue;
                    }
                    Arrays.fill(profile, 0);
                    write(values[path], share(path, from, to), profile);
                    for (int line = from; line < to; line++) {
                        long position = paths.origins()[path] + line * paths.rises()[path];
                        int cell = RayPaths.whole(position);
                        add(
                                RayPaths.fraction(position),
                                profile,
                                column(columns, path, line, cell, nothing),
                                column(columns, path, line, cell + 1, nothing));
                    }
                }
            });
        }
    }

    /** Lists what one row of a path sums, voxel by voxel and slice by slice. */
    void trace(int path, int row, Projector.Entries entries) {
        int area = paths.width() * paths.height();
        int first = paths.firstLines()[path];
        int end = first + paths.lineCounts()[path];
        paths.trace(path, (pixel, weight) -> {
            int group = (paths.steep()[path] ? pixel / paths.width() : pixel % paths.width()) / run;
            double share = share(path, Math.max(first, group * run), Math.min(end, (group + 1) * run));
            long place = Math.max(0, Math.min(lowest(), start(share) + row * step(share)));
            double lower = RayPaths.fraction(place);
            entries.add(RayPaths.whole(place) * area + pixel, weight * (1 - lower));
            if (lower > 0) {
                entries.add((RayPaths.whole(place) + 1) * area + pixel, weight * lower);
            }
        });
    }

    private float[] column(float[][] columns, int path, int line, int cell, float[] outside) {
        if (cell < 0 || cell >= paths.cells(path)) {
            return outside;
        }
        return columns[paths.steep()[path] ? line * paths.width() + cell : cell * paths.width() + line];
    }

    private double share(int path, int from, int to) {
        return Math.max(NEAREST, nears[path] + strides[path] * (from + to - 1) / 2);
    }

    private long start(double share) {
        return (long) ((level + firstRow * share) * RayPaths.ONE);
    }

    private long step(double share) {
        return (long) (rowStep * share * RayPaths.ONE) + 1;
    }

    private long lowest() {
        return (slices - 1) * RayPaths.ONE;
    }

    /** How many rows lie above a place. */
    private int rowsAbove(long place, long start, long step) {
        if (start >= place || start + (rows - 1) * step < place) {
            return start >= place ? 0 : rows;
        }
        return (int) ((place - start + step - 1) / step);
    }

    private void read(float[] profile, double share, float[] sums) {
        long start = start(share);
        long step = step(share);
        int from = rowsAbove(0, start, step);
        int to = rowsAbove(lowest(), start, step);
        for (int row = 0; row < from; row++) {
            sums[row] += profile[0];
        }
        long place = start + from * step;
        for (int row = from; row < to; row++, place += step) {
            int slice = RayPaths.whole(place);
            float upper = profile[slice];
            sums[row] += upper + RayPaths.fraction(place) * (profile[slice + 1] - upper);
        }
        for (int row = to; row < rows; row++) {
            sums[row] += profile[slices - 1];
        }
    }

    private void write(float[] values, double share, float[] profile) {
        long start = start(share);
        long step = step(share);
        int from = rowsAbove(0, start, step);
        int to = rowsAbove(lowest(), start, step);
        profile[0] += sum(values, 0, from);
        long place = start + from * step;
        for (int row = from; row < to; row++, place += step) {
            int slice = RayPaths.whole(place);
            float lower = RayPaths.fraction(place) * values[row];
            profile[slice] += values[row] - lower;
            profile[slice + 1] += lower;
        }
        profile[slices - 1] += sum(values, to, rows);
    }

    private static float sum(float[] values, int from, int to) {
        float sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }

    private static void mix(float[] near, float[] far, float share, float[] sum) {
        for (int i = 0; i < near.length; i++) {
            sum[i] += near[i] + share * (far[i] - near[i]);
        }
    }

    private static void add(float share, float[] values, float[] near, float[] far) {
        float rest = 1 - share;
        for (int i = 0; i < near.length; i++) {
            float value = values[i];
            near[i] += rest * value;
            far[i] += share * value;
        }
    }
}
