package dyntomo.analytic;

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

    /** The slices of the slab at hand. */
    private int length;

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

    /** Begins a slab of so many slices. */
    void clear(int slices) {
        length = slices;
        Arrays.stream(tiles).forEach(tile -> Arrays.fill(tile, 0));
    }

    /** Adds an even number of views, in pairs. */
    void add(List<ViewTable> views) {
        Threads.forEach(tiles.length, tile -> {
            int left = tile % across * TILE;
            int top = tile / across * TILE;
            ViewTable.Piles first = new ViewTable.Piles(TILE);
            ViewTable.Piles second = new ViewTable.Piles(TILE);
            for (int view = 0; view < views.size(); view += 2) {
                ViewTable one = views.get(view);
                ViewTable other = views.get(view + 1);
                for (int y = top; y < Math.min(size, top + TILE); y++) {
                    Span columns = field.columns(y);
                    int from = Math.max(left, columns.from());
                    int to = Math.min(left + TILE, columns.to());
                    one.locate(y, from, to, first);
                    other.locate(y, from, to, second);
                    int start = ((y - top) * TILE + from - left) * length;
                    for (int pile = 0; pile < to - from; pile++) {
                        add(one, first, other, second, pile, tiles[tile], start + pile * length);
                    }
                }
            }
        });
    }

    private void add(
            ViewTable one,
            ViewTable.Piles first,
            ViewTable other,
            ViewTable.Piles second,
            int pile,
            float[] sums,
            int start) {
        float[] values = one.values();
        int height = one.height();
        long place = first.starts()[pile];
        long step = first.steps()[pile];
        float left = first.left()[pile];
        float right = first.right()[pile];
        float[] otherValues = other.values();
        int otherHeight = other.height();
        long otherPlace = second.starts()[pile];
        long otherStep = second.steps()[pile];
        float otherLeft = second.left()[pile];
        float otherRight = second.right()[pile];
        for (int voxel = start; voxel < start + length; voxel++) {
            int at = (int) (place >> ViewTable.FRACTION);
            int otherAt = (int) (otherPlace >> ViewTable.FRACTION);
            sums[voxel] += (left * values[at] + right * values[at + height])
                    + (otherLeft * otherValues[otherAt] + otherRight * otherValues[otherAt + otherHeight]);
            place += step;
            otherPlace += otherStep;
        }
    }

    /** One slice of the slab, as a new array. */
    float[] slice(int slice) {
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
