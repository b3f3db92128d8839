package dyntomo.projector;

import dyntomo.base.PerThread;
import dyntomo.base.Threads;
import dyntomo.raster.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sums the views of a parallel beam, each as a {@link ShearedView} of the image's rows or of its columns. */
final class ShearedViews implements JosephProjector.Summation {
    private static final PerThread<float[][]> SCRATCH = new PerThread<>(() -> new float[0][]);

    private final int width;
    private final int height;
    private final List<ShearedView> steep = new ArrayList<>();
    private final List<ShearedView> flat = new ArrayList<>();
    private final int rayCount;

    ShearedViews(RayPaths paths, int views) {
        width = paths.width();
        height = paths.height();
        rayCount = paths.count();
        int bins = rayCount / views;
        for (int first = 0; first < rayCount; first += bins) {
            (paths.steep()[first] ? steep : flat).add(new ShearedView(paths, first, bins));
        }
    }

    @Override
    public void project(float[] image, float[] rays, int parts) {
        Arrays.fill(rays, 0, rayCount, 0);
        float[][] lines = scratch();
        if (!steep.isEmpty()) {
            for (int row = 0; row < height; row++) {
                System.arraycopy(image, row * width, lines[row], ShearedView.BLOCK, width);
            }
            project(steep, lines, width, rays, parts);
        }
        if (!flat.isEmpty()) {
            Columns.read(image, width, height, lines, ShearedView.BLOCK);
            project(flat, lines, height, rays, parts);
        }
        SCRATCH.set(lines);
    }

    @Override
    public void backProject(float[] rays, float[] image, int parts) {
        float[][] lines = scratch();
        backProject(steep, rays, lines, height, parts);
        for (int row = 0; row < height; row++) {
            System.arraycopy(lines[row], ShearedView.BLOCK, image, row * width, width);
        }
        if (!flat.isEmpty()) {
            backProject(flat, rays, lines, width, parts);
            Columns.add(lines, ShearedView.BLOCK, image, width, height);
        }
        SCRATCH.set(lines);
    }

    private static void project(List<ShearedView> views, float[][] lines, int cells, float[] rays, int parts) {
        // Nothing writes beyond the longer side, so only the shorter has to be cleared.
        for (int line = 0; cells < lines.length && line < lines.length; line++) {
            Arrays.fill(lines[line], ShearedView.BLOCK + cells, lines[line].length, 0);
        }
        Threads.forEach(parts, part -> {
            for (int view = part; view < views.size(); view += parts) {
                views.get(view).project(lines, rays);
            }
        });
    }

    /** Threads own lines, not views, so each pixel sums its views in the same order however the work is split. */
    private static void backProject(List<ShearedView> views, float[] rays, float[][] lines, int count, int parts) {
        Threads.forEach(parts, part -> {
            int from = JosephProjector.share(part, parts, count);
            int to = JosephProjector.share(part + 1, parts, count);
            float[] zeros = new float[lines.length];
            for (int line = from; line < to; line++) {
                System.arraycopy(zeros, 0, lines[line], ShearedView.BLOCK, zeros.length);
            }
            for (ShearedView view : views) {
                view.addBackProjection(rays, lines, from, to);
            }
        });
    }

    /** Takes this thread's arrays until they are put back, as the thread may help with another task while it waits. */
    private float[][] scratch() {
        float[][] kept = SCRATCH.take();
        int size = Math.max(width, height);
        return kept.length == size ? kept : new float[size][ShearedView.lineLength(size)];
    }
}
