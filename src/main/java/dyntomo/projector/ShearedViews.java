package dyntomo.projector;

import static dyntomo.projector.ShearedView.BLOCK;

import dyntomo.base.Numbers;
import dyntomo.base.PerThread;
import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sums the views of a parallel beam, each as a {@link ShearedView} of a tile's rows or of its columns. A tile is copied
 * once and transposed in place, so it stays in the cache for all views.
 */
final class ShearedViews implements JosephProjector.Summation {
    /** The most pixels along a tile's side. Smaller tiles give each ray more work. */
    private static final int SIDE = 512;

    /** So many lines are transposed at once. */
    private static final int GROUP = 4;

    private static final PerThread<float[][]> SCRATCH = new PerThread<>(() -> new float[0][]);

    private final int width;
    private final int rayCount;
    private final List<TileViews> tiles = new ArrayList<>();

    /** The side of a square that holds any tile. */
    private final int side;

    private record TileViews(Tile tile, List<ShearedView> steep, List<ShearedView> flat) {}

    ShearedViews(RayPaths paths, int views) {
        width = paths.width();
        rayCount = paths.count();
        int bins = rayCount / views;
        int longest = 0;
        for (Tile tile : Tile.cover(width, paths.height(), SIDE)) {
            TileViews own = new TileViews(tile, new ArrayList<>(), new ArrayList<>());
            for (int first = 0; first < rayCount; first += bins) {
                boolean steep = paths.steep()[first];
                ShearedView view = new ShearedView(paths, first, bins, steep ? tile : tile.transposed());
                (steep ? own.steep() : own.flat()).add(view);
            }
            tiles.add(own);
            longest = Math.max(longest, Math.max(tile.width(), tile.height()));
        }
        side = GROUP * Numbers.partsOf(longest, GROUP);
    }

    @Override
    public void project(float[] image, float[] rays, int parts) {
        Arrays.fill(rays, 0, rayCount, 0);
        float[][] lines = scratch();
        for (TileViews views : tiles) {
            Tile tile = views.tile();
            for (int row = 0; row < tile.height(); row++) {
                System.arraycopy(image, (tile.top() + row) * width + tile.left(), lines[row], BLOCK, tile.width());
            }
            project(views.steep(), lines, tile, rays, parts);
            if (!views.flat().isEmpty()) {
                transpose(lines, tile);
                project(views.flat(), lines, tile.transposed(), rays, parts);
            }
        }
        SCRATCH.set(lines);
    }

    @Override
    public void backProject(float[] rays, float[] image, int parts) {
        float[][] lines = scratch();
        float[] zeros = new float[side];
        for (TileViews views : tiles) {
            Tile tile = views.tile();
            Tile first = views.flat().isEmpty() ? tile : tile.transposed();
            for (int line = 0; line < first.height(); line++) {
                System.arraycopy(zeros, 0, lines[line], BLOCK, first.width());
            }
            if (!views.flat().isEmpty()) {
                backProject(views.flat(), rays, lines, tile.width(), parts);
                transpose(lines, tile);
            }
            backProject(views.steep(), rays, lines, tile.height(), parts);
            for (int row = 0; row < tile.height(); row++) {
                System.arraycopy(lines[row], BLOCK, image, (tile.top() + row) * width + tile.left(), tile.width());
            }
        }
        SCRATCH.set(lines);
    }

    private static void project(List<ShearedView> views, float[][] lines, Tile tile, float[] rays, int parts) {
        // Nothing writes beyond the square, so only the margin of a shorter line has to be cleared.
        for (int line = 0; tile.width() < lines.length && line < tile.height(); line++) {
            Arrays.fill(lines[line], BLOCK + tile.width(), 2 * BLOCK + tile.width(), 0);
        }
        Threads.forEach(Math.min(parts, views.size()), part -> {
            for (int view = part; view < views.size(); view += parts) {
                views.get(view).addProjection(lines, rays);
            }
        });
    }

    /** Threads own lines, not views, so each pixel sums its views in the same order however the work is split. */
    private static void backProject(List<ShearedView> views, float[] rays, float[][] lines, int count, int parts) {
        Threads.forEach(parts, part -> {
            int from = JosephProjector.share(part, parts, count);
            int to = JosephProjector.share(part + 1, parts, count);
            for (ShearedView view : views) {
                view.addBackProjection(rays, lines, from, to);
            }
        });
    }

    /** Turns a tile's rows into its columns, or back. */
    private static void transpose(float[][] lines, Tile tile) {
        int longer = Math.max(tile.width(), tile.height());
        for (int first = 0; first < Math.min(tile.width(), tile.height()); first += GROUP) {
            for (int line = first + 1; line < first + GROUP; line++) {
                for (int cell = first; cell < line; cell++) {
                    swap(lines[line], BLOCK + cell, lines[cell], BLOCK + line);
                }
            }
            swapBeyond(lines, first, longer);
        }
    }

    /** Swaps a group of lines with the same group of cells on all later lines. */
    private static void swapBeyond(float[][] lines, int group, int end) {
        float[] first = lines[group];
        float[] second = lines[group + 1];
        float[] third = lines[group + 2];
        float[] fourth = lines[group + 3];
        for (int line = group + GROUP; line < end; line++) {
            float[] other = lines[line];
            swap(first, BLOCK + line, other, BLOCK + group);
            swap(fourth, BLOCK + line, other, BLOCK + group + 3);
            swap(second, BLOCK + line, other, BLOCK + group + 1);
            swap(third, BLOCK + line, other, BLOCK + group + 2);
        }
    }

    private static void swap(float[] line, int cell, float[] other, int otherCell) {
        float value = line[cell];
        line[cell] = other[otherCell];
        other[otherCell] = value;
    }

    /** Takes this thread's arrays until they are put back, as the thread may help with another task while it waits. */
    private float[][] scratch() {
        float[][] kept = SCRATCH.take();
        return kept.length == side ? kept : new float[side][ShearedView.lineLength(side)];
    }
}
