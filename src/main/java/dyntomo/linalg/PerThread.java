package dyntomo.linalg;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/**
 * A work space for each thread, for as long as the thread lives. A {@link ThreadLocal} will not do, because Java's
 * common pool erases those whenever a worker runs out of tasks.
 */
final class PerThread<T> {
    private final Map<Thread, T> values = new WeakHashMap<>();
    private final Supplier<T> initial;

    PerThread(Supplier<T> initial) {
        this.initial = initial;
    }

    synchronized T get() {
        return values.computeIfAbsent(Thread.currentThread(), thread -> initial.get());
    }
}
