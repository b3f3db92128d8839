package dyntomo.base;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A work space for each thread, for as long as the thread lives. */
public final class PerThread<T> {
    private final Map<Thread, AtomicReference<@Nullable T>> slots = Collections.synchronizedMap(new WeakHashMap<>());

    /** Only a short cut, because Java's common pool erases thread locals whenever a worker runs out of tasks. */
    private final ThreadLocal<AtomicReference<@Nullable T>> slot;

    private final Supplier<T> initial;

    @SuppressWarnings("ThreadLocalUsage") // Each work space needs its own.
    public PerThread(Supplier<T> initial) {
        this.initial = initial;
        slot = ThreadLocal.withInitial(
                () -> slots.computeIfAbsent(Thread.currentThread(), thread -> new AtomicReference<>()));
    }

    /** Start no task while using it, as the thread may help with another task while it waits. */
    public T get() {
        T value = slot.get().getPlain();
        if (value == null) {
            value = initial.get();
            set(value);
        }
        return value;
    }

    /** Keeps the work space from this thread's other tasks, until it is put back by {@link #set}. */
    public T take() {
        T value = get();
        slot.get().setPlain(null);
        return value;
    }

    public void set(T value) {
        slot.get().setPlain(value);
    }
}
