package dyntomo.scan;

import dyntomo.base.Numbers;
import dyntomo.base.Spool;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The sinograms that were read last. If they would crowd the heap, they lie in a temporary file, cut into strips of
 * bins, so that a reader who needs a few bins of many planes reads little more than those.
 */
final class RecentPlanes {
    private static final int NARROWEST = 32;

    private final Hyperstack planes;
    private final int capacity;
    private final int overlap;

    /** The bins from the start of one strip to that of the next. */
    private final int pace;

    private final Map<Integer, float[]> inMemory = new LinkedHashMap<>(16, 0.75f, true);

    /** The plane that each place in the file holds. */
    private final int[] inFile;

    private @Nullable Spool file;

    /** Some bins of a sinogram: so many of each view, from a first one on. */
    record Strip(float[] values, int first, int width) {}

    /**
     * Keeps so many planes.
     *
     * @param overlap the bins that a strip must hold after the one that it is asked for
     * @param bytes the most that are held in memory
     */
    RecentPlanes(Hyperstack planes, int capacity, int overlap, double bytes) {
        Shape shape = planes.shape();
        this.planes = planes;
        this.capacity = Math.min(capacity, shape.planes());
        this.overlap = Math.min(overlap, shape.width());
        boolean fits = (double) Float.BYTES * this.capacity * shape.planeSize() <= bytes;
        pace = fits ? shape.width() : Math.max(NARROWEST, this.overlap);
        inFile = new int[fits ? 0 : this.capacity];
        Arrays.fill(inFile, -1);
    }

    /** The number of the strip that serves a bin. */
    int stripOf(int bin) {
        return bin / pace;
    }

    /** Its values must not be changed. */
    synchronized Strip strip(int index, int strip) {
        int bins = planes.shape().width();
        if (inFile.length == 0) {
            float[] plane = inMemory.computeIfAbsent(index, planes::plane);
            if (inMemory.size() > capacity) {
                inMemory.remove(inMemory.keySet().iterator().next());
            }
            return new Strip(plane, 0, bins);
        }
        int strips = Numbers.partsOf(bins, pace);
        int width = pace + overlap;
        int views = planes.shape().height();
        if (file == null) {
            Spool.requireRoom((double) Float.BYTES * capacity * strips * width * views);
            file = new Spool(width * views);
        }
        int place = index % capacity;
        if (inFile[place] != index) {
            inFile[place] = -1;
            float[] plane = planes.plane(index);
            float[] values = new float[width * views];
            for (int first = 0; first < bins; first += pace) {
                for (int view = 0; view < views; view++) {
                    System.arraycopy(plane, view * bins + first, values, view * width, Math.min(width, bins - first));
                }
                file.set(place * strips + first / pace, values);
            }
            inFile[place] = index;
        }
        return new Strip(file.plane(place * strips + strip), strip * pace, width);
    }
}
