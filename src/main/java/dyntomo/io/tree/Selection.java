package dyntomo.io.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some places of an array, counted in the array's own order. Each span picks indices along the slowest axis, and
 * holds what is picked along the faster axes at each of them.
 */
final class Selection {
    private final List<Span> spans;
    /** The number of places before each span, and then in all. */
    private final long[] before;

    private final long[] low;
    private final long[] high;

    /** So many blocks of indices along one axis, a stride apart. The count or the block may be -1, for no end. */
    record Steps(long start, long stride, long count, long block) {
        static Steps of(long start, long length) {
            return new Steps(start, length, 1, length);
        }

        boolean isEndless() {
            return count < 0 || block < 0;
        }

        /** The distance between blocks. With one block, a file's stride means nothing. */
        long period() {
            return block < 0 ? Long.MAX_VALUE : count == 1 ? block : stride;
        }

        /** The picked index that has so many before it. */
        long index(long picked) {
            return block < 0
                    ? start + picked
                    : Math.addExact(start + picked % block, Math.multiplyExact(picked / block, period()));
        }

        /** The number of picked indices below one, if the blocks went on for ever. */
        long below(long index) {
            long distance = Math.max(0, index - start);
            return block < 0 ? distance : distance / period() * block + Math.min(distance % period(), block);
        }
    }

    /** The first so many indices of some steps. */
    private record Span(Steps steps, long picked, @Nullable Selection inner) {
        long each() {
            return inner == null ? 1 : inner.size();
        }

        long end() {
            return steps.index(picked - 1) + 1;
        }
    }

    /** Receives places that follow one another along the fastest axis: the first, its number, and how many. */
    @FunctionalInterface
    interface Runs {
        void accept(int[] first, long number, int length);
    }

    private Selection(List<Span> spans, int rank) {
        this.spans = spans;
        before = new long[spans.size() + 1];
        low = new long[rank];
        high = new long[rank];
        Arrays.fill(low, Long.MAX_VALUE);
        for (int index = 0; index < spans.size(); index++) {
            Span span = spans.get(index);
            Limits.requireSound(span.steps.start >= high[0], "blocks that overlap");
            before[index + 1] = Math.addExact(before[index], Math.multiplyExact(span.picked, span.each()));
            low[0] = Math.min(low[0], span.steps.start);
            high[0] = span.end();
            Selection inner = span.inner;
            for (int axis = 1; inner != null && axis < rank; axis++) {
                low[axis] = Math.min(low[axis], inner.low[axis - 1]);
                high[axis] = Math.max(high[axis], inner.high[axis - 1]);
            }
        }
    }

    static Selection all(int[] extent) {
        return regular(
                Arrays.stream(extent).mapToObj(length -> Steps.of(0, length)).toList(), 0);
    }

    /** The places that some steps pick along every axis. Endless steps stop after so many indices. */
    static Selection regular(List<Steps> axes, long ofEndless) {
        Steps steps = axes.get(0);
        long picked = steps.isEndless() ? ofEndless : Math.multiplyExact(steps.count, steps.block);
        Selection inner = axes.size() == 1 ? null : regular(axes.subList(1, axes.size()), ofEndless);
        Span span = new Span(steps, picked, inner);
        return new Selection(picked == 0 || span.each() == 0 ? List.of() : List.of(span), axes.size());
    }

    /** Boxes as HDF5 lists them: in order, and along each axis either level with the one before or clear of it. */
    static Selection boxes(List<List<Steps>> boxes, int rank) {
        return boxes(boxes, 0, rank);
    }

    private static Selection boxes(List<List<Steps>> boxes, int axis, int rank) {
        List<Span> spans = new ArrayList<>();
        int first = 0;
        while (first < boxes.size()) {
            Steps steps = boxes.get(first).get(axis);
            int end = first + 1;
            while (end < boxes.size() && boxes.get(end).get(axis).equals(steps)) {
                end++;
            }
            spans.add(new Span(
                    steps, steps.block, axis + 1 == rank ? null : boxes(boxes.subList(first, end), axis + 1, rank)));
            first = end;
        }
        return new Selection(spans, rank - axis);
    }

    long size() {
        return before[spans.size()];
    }

    /** One more than the highest index along an axis. */
    long end(int axis) {
        return high[axis];
    }

    boolean liesIn(int[] extent) {
        return extent.length == high.length
                && IntStream.range(0, high.length).allMatch(axis -> high[axis] <= extent[axis]);
    }

    /** Whether any place might lie between two indices of an axis. */
    boolean nears(int axis, long from, long to) {
        return low[axis] < to && from < high[axis];
    }

    /** Finds the place with a number, and tells how many follow from there on along the fastest axis. */
    long locate(long number, int[] place) {
        int axis = place.length - high.length;
        int found = Arrays.binarySearch(before, number);
        int index = found >= 0 ? found : -found - 2;
        Span span = spans.get(index);
        long within = number - before[index];
        long picked = within / span.each();
        place[axis] = (int) span.steps.index(picked);
        return span.inner == null ? run(span, picked) : span.inner.locate(within % span.each(), place);
    }

    /** Lists the places in the box between two corners. */
    void visit(int[] from, int[] to, Runs runs) {
        visit(from, to, new int[from.length], 0, runs);
    }

    private void visit(int[] from, int[] to, int[] place, long number, Runs runs) {
        int axis = place.length - high.length;
        for (int index = firstPast(from[axis]); index < spans.size(); index++) {
            Span span = spans.get(index);
            if (span.steps.start >= to[axis]) {
                return;
            }
            long end = Math.min(span.picked, span.steps.below(to[axis]));
            long picked = span.steps.below(from[axis]);
            while (picked < end) {
                place[axis] = (int) span.steps.index(picked);
                long first = number + before[index] + picked * span.each();
                if (span.inner == null) {
                    int length = (int) Math.min(end - picked, run(span, picked));
                    runs.accept(place, first, length);
                    picked += length;
                } else {
                    span.inner.visit(from, to, place, first, runs);
                    picked++;
                }
            }
        }
    }

    /** The first span that ends after an index. */
    private int firstPast(long index) {
        int first = 0;
        int last = spans.size();
        while (first < last) {
            int middle = (first + last) >>> 1;
            if (spans.get(middle).end() <= index) {
                first = middle + 1;
            } else {
                last = middle;
            }
        }
        return first;
    }

    private static long run(Span span, long picked) {
        Steps steps = span.steps;
        long left = span.picked - picked;
        return steps.block < 0 || steps.period() == steps.block
                ? left
                : Math.min(left, steps.block - picked % steps.block);
    }
}
