package dyntomo.kalman;

import dyntomo.base.Numbers;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Walks a recursion backwards in bounded memory, by keeping some states and computing the others again. */
final class Checkpoints<T> {
    private final TreeMap<Integer, T> kept = new TreeMap<>();
    private final int capacity;
    private final BiFunction<Integer, T, T> advance;
    private int stride;

    /**
     * Prepares for a forward pass.
     *
     * @param capacity the most states that are kept
     * @param advance gives the state after the one with an index
     */
    Checkpoints(int count, int capacity, BiFunction<Integer, T, T> advance) {
        this.capacity = capacity;
        this.advance = advance;
        stride = strideFor(count);
    }

    /** Meets the next state of a forward pass. */
    void offer(int index, T state) {
        if (kept.isEmpty() || (kept.size() < capacity && index - kept.lastKey() >= stride)) {
            kept.put(index, state);
        }
    }

    /** Returns a state, and forgets it and all after it. */
    T take(int index) {
        kept.tailMap(index, false).clear();
        Map.Entry<Integer, T> last = kept.lastEntry();
        stride = strideFor(index - last.getKey());
        T state = last.getValue();
        for (int at = last.getKey(); at < index; at++) {
            state = advance.apply(at, state);
            offer(at + 1, state);
        }
        kept.remove(index);
        return state;
    }

    /** Keeps all states if they fit, and otherwise leaves half the room for the gaps between those kept. */
    private int strideFor(int count) {
        int room = capacity - kept.size();
        return count <= room ? 1 : Numbers.partsOf(count, room / 2 + 1);
    }
}
