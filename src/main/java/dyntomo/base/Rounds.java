package dyntomo.base;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Runs the same short tasks over and over, each round after the last has ended. Waking a thread for every round would
 * take as long as the tasks do, so the threads stay, and spin between the rounds. Each starts with the same tasks every
 * time, whose data are then in its cache, and goes on with any that another has not begun.
 */
public final class Rounds {
    /** A thread that has waited for so many nanoseconds sleeps, for a tenth as long at a time. */
    private static final long SPIN = 100_000;

    private final int count;
    private final IntConsumer task;

    /** For each task, the rounds in which it has been begun. */
    private final AtomicIntegerArray begun;

    private final AtomicLong ended = new AtomicLong();
    private volatile boolean failed;

    private Rounds(int count, IntConsumer task) {
        this.count = count;
        this.task = task;
        begun = new AtomicIntegerArray(count);
    }

    /** As {@link Threads#forEach}, so many times in a row. */
    public static void repeat(int rounds, int count, IntConsumer task) {
        Rounds all = new Rounds(count, task);
        int workers = Math.min(count, Threads.available());
        Threads.forEach(workers, worker -> all.work(rounds, count * worker / workers, count * (worker + 1) / workers));
    }

    /** One worker can do all by itself, so none depends on another being started. */
    private void work(int rounds, int from, int to) {
        boolean whole = false;
        try {
            for (int round = 0; round < rounds && !failed; round++) {
                for (int index = from; index < to; index++) {
                    take(round, index);
                }
                for (int back = 1; back <= count - (to - from); back++) {
                    take(round, Math.floorMod(from - back, count));
                }
                await((round + 1L) * count);
            }
            whole = true;
        } finally {
            if (!whole) {
                failed = true;
            }
        }
    }

    private void take(int round, int index) {
        if (!failed && begun.get(index) == round && begun.compareAndSet(index, round, round + 1)) {
            Threads.beat();
            task.accept(index);
            ended.incrementAndGet();
        }
    }

    private void await(long tasks) {
        long began = System.nanoTime();
        while (ended.get() < tasks && !failed) {
            if (System.nanoTime() - began < SPIN) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(SPIN / 10);
            }
        }
    }
}
