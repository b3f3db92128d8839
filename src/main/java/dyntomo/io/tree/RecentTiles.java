package dyntomo.io.tree;

import java.nio.IntBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The last tiles that virtual datasets took from their sources, which the next runs are likely to need again. */
final class RecentTiles {
    private static final int OVERHEAD = 32;

    private final long mostValues = Math.min(1 << 24, Runtime.getRuntime().maxMemory() / 16 / Double.BYTES);
    private final Map<Key, double[]> tiles = new LinkedHashMap<>(16, 0.75f, true);
    private long held;

    private record Key(Values source, IntBuffer corner) {}

    double[] get(Values source, int[] corner) {
        Key key = new Key(source, IntBuffer.wrap(corner));
        double[] tile = tiles.get(key);
        if (tile == null) {
            for (Iterator<double[]> oldest = tiles.values().iterator(); held > mostValues; oldest.remove()) {
                held -= oldest.next().length + OVERHEAD;
            }
            tile = source.array().tiles().apply(corner);
            tiles.put(key, tile);
            held += tile.length + OVERHEAD;
        }
        return tile;
    }
}
