package dyntomo.parts;

import dyntomo.base.Numbers;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * One axis, cut into spans of nearly equal length.
 *
 * @param longest the most indices in a span
 * @param overlap the indices that neighbouring spans share, and over which one fades into the other
 */
public record Cut(int length, int longest, int overlap) implements Serializable {
    public Cut {
        if (length < 1 || longest < 1 || overlap < 0 || 3L * overlap > longest) {
            throw new IllegalArgumentException(length + " cannot be cut by " + longest + " and " + overlap);
        }
    }

    /** One span. */
    public static Cut whole(int length) {
        return new Cut(length, length, 0);
    }

    public int count() {
        return length <= longest ? 1 : Numbers.partsOf(length - overlap, longest - overlap);
    }

    public Span span(int index) {
        long starts = (long) length - overlap;
        return count() == 1
                ? new Span(0, length)
                : new Span((int) (starts * index / count()), (int) (starts * (index + 1) / count()) + overlap);
    }

    /** The spans that hold a position, in order. */
    int[] spansAt(int position) {
        int near = (int) ((long) position * count() / length);
        return IntStream.rangeClosed(Math.max(0, near - 2), Math.min(count() - 1, near + 2))
                .filter(index -> span(index).contains(position))
                .toArray();
    }

    /** A span's weight at one of its positions. The weights at a position add up to 1. */
    double weight(int index, int position) {
        Span span = span(index);
        double rising = index > 0 ? fade(position - span.from()) : 1;
        return index < count() - 1 ? rising * fade(span.to() - 1 - position) : rising;
    }

    /** Rises from 0 to 1 over the overlap, and is flat at both ends, where one of the spans is poor. */
    private double fade(int fromEdge) {
        double share = fromEdge >= overlap ? 1 : (fromEdge + 0.5) / overlap;
        return share * share * (3 - 2 * share);
    }
}
