package dyntomo.analytic;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.parts.Span;
import java.util.Arrays;
import java.util.List;

/**
 * Sums views over a slab, each weighted by the square of its magnification. All voxels of an upright pile fall between
 * the same two bins and have the same weight, so the slab is kept pile by pile, in tiles that stay in the cache.
 */
final class ConeSmear {
    private static final int TILE = 32;

    private final ConeField field;
    private final int size;
    private final int across;
    private final float[][] tiles;

    private Span slab = new Span(0, 0);
    private float[] tables = new float[0];

    /** For slabs of up to so many slices. */
    ConeSmear(ConeField field, int slices) {
        this.field = field;
        size = field.grid().size();
        across = Numbers.partsOf(size, TILE);
        tiles = new float[across * across][TILE * TILE * slices];
    }

    static double bytesPerSlice(int size) {
        return Float.BYTES * Math.pow(TILE * Numbers.partsOf(size, TILE), 2);
    }

    /** Begins a slab of these slices. */
    void begin(Span slices) {
        slab = slices;
        Arrays.stream(tiles).forEach(tile -> Arrays.fill(tile, 0));
    }

    /**
     * Adds a batch of views.
     *
     * @param angles of an even number of views
     * @param rows each holds the views, one after the other, of one of the rows that the slab is made from
     * @param kept the values of a filtered view that those have
     */
    void add(double[] angles, List<float[]> rows, Span kept) {
        List<ViewTable> views = Arrays.stream(angles)
                .mapToObj(angle -> new ViewTable(field, angle, slab))
                .toList();
        // With one array and one stride for all views, the inner loop fits the processor's registers.
        int stride = views.stream().mapToInt(ViewTable::height).max().orElseThrow();
        int columns = views.stream().mapToInt(ViewTable::columns).max().orElseThrow();
        double needed = (double) stride * columns * angles.length;
        if (tables.length < needed) {
            tables = new float[0];
            double roomy = needed + needed / 16;
            Memory.require(Float.BYTES * roomy, "size");
            tables = new float[Math.toIntExact((long) roomy)];
        }
        List<ViewTable.Layout> layouts = Threads.map(views.size(), view -> {
            ViewTable.Layout layout = new ViewTable.Layout(tables, view * columns * stride, stride);
            views.get(view).fill(field.rows(slab), rows, view * kept.length(), kept, layout);
            return layout;
        });
        Threads.forEach(tiles.length, tile -> addToTile(tile, views, layouts));
    }

    private void addToTile(int tile, List<ViewTable> views, List<ViewTable.Layout> layouts) {
        int left = tile % across * TILE;
        int top = tile / across * TILE;
        int length = slab.length();
        ViewTable.Piles first = new ViewTable.Piles(TILE);
        ViewTable.Piles second = new ViewTable.Piles(TILE);
        for (int view = 0; view < views.size(); view += 2) {
            ViewTable.Layout layout = layouts.get(view);
            for (int y = top; y < Math.min(size, top + TILE); y++) {
                int from = Math.max(left, field.columns(y).from());
                int to = Math.min(left + TILE, field.columns(y).to());
                views.get(view).locate(y, from, to, layout, first);
                views.get(view + 1).locate(y, from, to, layouts.get(view + 1), second);
                int start = ((y - top) * TILE + from - left) * length;
                for (int pile = 0; pile < to - from; pile++, start += length) {
                    addToPile(layout, first, second, pile, tiles[tile], start, start + length);
                }
            }
        }
    }

    private static void addToPile(
            ViewTable.Layout layout,
            ViewTable.Piles first,
            ViewTable.Piles second,
            int pile,
            float[] sums,
            int from,
            int to) {
        float[] values = layout.values();
        int stride = layout.stride();
        long place = first.starts()[pile];
        long step = first.steps()[pile];
        float left = first.left()[pile];
        float right = first.right()[pile];
        long otherPlace = second.starts()[pile];
        long otherStep = second.steps()[pile];
        float otherLeft = second.left()[pile];
        float otherRight = second.right()[pile];
        for (int voxel = from; voxel < to; voxel++) {
            int at = (int) (place >> ViewTable.FRACTION);
            int otherAt = (int) (otherPlace >> ViewTable.FRACTION);
            sums[voxel] += (left * values[at] + right * values[at + stride])
                    + (otherLeft * values[otherAt] + otherRight * values[otherAt + stride]);
            place += step;
            otherPlace += otherStep;
        }
    }

    /** One slice of the slab, as a new array. */
    float[] slice(int slice) {
        int length = slab.length();
        float[] image = new float[size * size];
        for (int y = 0; y < size; y++) {
            for (int left = 0; left < size; left += TILE) {
                float[] tile = tiles[y / TILE * across + left / TILE];
                int start = y % TILE * TILE * length + slice;
                for (int x = 0; x < Math.min(TILE, size - left); x++) {
                    image[y * size + left + x] = tile[start + x * length];
                }
            }
        }
        return image;
    }
}
