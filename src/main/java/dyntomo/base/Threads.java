package dyntomo.base;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import net.imglib2.parallel.Parallelization;
import net.imglib2.parallel.TaskExecutor;
import net.imglib2.parallel.TaskExecutors;
import org.jspecify.annotations.Nullable;

/**
 * The one way to use several cores. Callers pick the executor through ImgLib2's {@link Parallelization}.
 *
 * <p>Results must not depend on the number of threads. So each task writes only its own part, and sums over tasks are
 * made afterwards, in order.
 */
public final class Threads {
    private static final ThreadLocal<Runnable> HEARTBEAT = ThreadLocal.withInitial(() -> () -> {});

    private Threads() {}

    /**
     * Runs work with a heartbeat before each of its tasks, at any depth and on any thread. By throwing, that cancels
     * even a step that knows nothing of {@link Progress}.
     */
    public static void withHeartbeat(Runnable heartbeat, Runnable work) {
        Runnable outer = HEARTBEAT.get();
        HEARTBEAT.set(heartbeat);
        try {
            work.run();
        } finally {
            HEARTBEAT.set(outer);
        }
    }

    /** How many tasks run at once here. Inside a task it is 1. */
    public static int available() {
        TaskExecutor executor = Parallelization.getTaskExecutor();
        // The default executor does not count the calling thread, which works too.
        return executor.equals(TaskExecutors.multiThreaded())
                ? Runtime.getRuntime().availableProcessors()
                : executor.getParallelism();
    }

    /** Runs a task for each index below the count. The first failure stops the rest and is thrown as it is. */
    public static void forEach(int count, IntConsumer task) {
        int workers = count < 2 ? 1 : Math.min(count, available());
        Runnable heartbeat = HEARTBEAT.get();
        if (workers <= 1) {
            for (int index = 0; index < count; index++) {
                heartbeat.run();
                task.accept(index);
            }
            return;
        }
        AtomicInteger next = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Runnable worker = () -> Parallelization.runSingleThreaded(() -> {
            try {
                withHeartbeat(heartbeat, () -> {
                    for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                        heartbeat.run();
                        task.accept(index);
                    }
                });
            } catch (RuntimeException | Error thrown) {
                failure.compareAndSet(null, thrown);
                next.set(count);
            }
        });
        Parallelization.getTaskExecutor().runAll(Collections.nCopies(workers, worker));
        if (failure.get() instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure.get() instanceof Error error) {
            throw error;
        }
    }

    /** Computes a value for each index below the count, and returns them in order. */
    public static <T> List<T> map(int count, IntFunction<T> task) {
        List<T> results = new ArrayList<>(Collections.nCopies(count, null));
        forEach(count, index -> results.set(index, task.apply(index)));
        return results;
    }
}
