package dyntomo.kalman;

import dyntomo.base.Numbers;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;

/** Walks a recursion backwards in bounded memory, by keeping some states and computing the others again. */
final class Checkpoints<T> {
    private final TreeMap<Integer, T> kept = new TreeMap<>();
    private final int count;
    private final ToIntFunction<T> capacityFor;
    private final BiFunction<Integer, T, T> advance;
    private int capacity;
    private int stride;

    /**
     * Prepares for a forward pass.
     *
     * @param capacityFor the most states like the first that are kept
     * @param advance gives the state after the one with an index
     */
    Checkpoints(int count, ToIntFunction<T> capacityFor, BiFunction<Integer, T, T> advance) {
        this.count = count;
        this.capacityFor = capacityFor;
        this.advance = advance;
    }

    /** Meets the next state of a forward pass. */
    void offer(int index, T state) {
        if (capacity == 0) {
            capacity = Math.max(1, capacityFor.applyAsInt(state));
            stride = strideFor(count);
        }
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
    private int strideFor(int states) {
        int room = capacity - kept.size();
        return states <= room ? 1 : Numbers.partsOf(states, room / 2 + 1);
    }
}
