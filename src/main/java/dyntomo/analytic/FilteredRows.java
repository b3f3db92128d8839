package dyntomo.analytic;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.parts.Span;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * The band of filtered rows that a slab is made from. A scan is read row by row and back-projected view by view, so
 * the band is kept in batches of views, in a temporary file if it would crowd the heap. The next slab filters only the
 * rows that it adds.
 */
final class FilteredRows {
    /** The views in a batch. It is even. */
    static final int BATCH = 8;

    private final int capacity;
    private final int batches;
    private final int width;
    private final Movie band;

    /** For each place in the band: its row, and the first frame of that row's window. */
    private final int[] rows;

    private final int[] frames;

    /** For up to so many rows and views, with so many values of each. */
    FilteredRows(int capacity, int views, int width) {
        this.capacity = capacity;
        this.width = width;
        batches = Numbers.partsOf(views, BATCH);
        band = Movie.ofAnySize(new Shape(width, BATCH, batches, capacity));
        rows = new int[capacity];
        frames = new int[capacity];
        Arrays.fill(rows, -1);
    }

    /** Filters those of some rows that the band lacks. */
    void hold(Span wanted, PooledViews views, Progress progress) {
        int[] lacking = IntStream.range(wanted.from(), wanted.to())
                .filter(row -> rows[row % capacity] != row || frames[row % capacity] != views.firstFrame())
                .toArray();
        AtomicInteger done = new AtomicInteger();
        Threads.forEach(lacking.length, index -> {
            progress.update("Back-projecting", (double) done.getAndIncrement() / lacking.length);
            int row = lacking[index];
            int place = row % capacity;
            rows[place] = -1;
            float[][] filtered = views.filtered(row);
            for (int first = 0; first < filtered.length; first += BATCH) {
                float[] batch = new float[BATCH * width];
                for (int view = first; view < Math.min(filtered.length, first + BATCH); view++) {
                    System.arraycopy(filtered[view], 0, batch, (view - first) * width, width);
                }
                band.setPlane(place * batches + first / BATCH, batch);
            }
            rows[place] = row;
            frames[place] = views.firstFrame();
        });
    }

    /** The views of a batch in a row that is held, one after the other. Those past the last view are 0. */
    float[] batch(int row, int batch) {
        return band.plane(row % capacity * batches + batch);
    }
}
