package dyntomo.base;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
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

    /** Runs the heartbeat from within a long task. */
    public static void beat() {
        HEARTBEAT.get().run();
    }

    /**
     * Keeps the heartbeat going during a library call that cannot be stopped. A cancel leaves the call to end unheard,
     * so it must change nothing that is shared.
     */
    public static <T> T whileBeating(Supplier<T> call) {
        FutureTask<T> task = new FutureTask<>(call::get);
        Thread thread = new Thread(task, "Dynamic Tomography library call");
        thread.setDaemon(true);
        thread.start();
        while (true) {
            try {
                return task.get(100, TimeUnit.MILLISECONDS);
            } catch (TimeoutException unfinished) {
                beat();
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new CancellationException("Interrupted.");
            } catch (ExecutionException failed) {
                rethrow(failed.getCause());
                throw new IllegalStateException(failed);
            }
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
        rethrow(failure.get());
    }

    private static void rethrow(@Nullable Throwable failure) {
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure instanceof Error error) {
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
