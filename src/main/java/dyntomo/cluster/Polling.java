package dyntomo.cluster;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Waits for Spark in short steps, so that the user sees progress and can cancel. */
final class Polling {
    private static final int MILLISECONDS = 50;

    private Polling() {}

    /** Runs a check until the future is done, and once after that. What the check throws ends the wait. */
    static <T> T await(Future<T> future, Runnable check) throws ExecutionException {
        while (!future.isDone()) {
            check.run();
            pause();
        }
        check.run();
        try {
            return future.get();
        } catch (InterruptedException stopped) {
            throw cancelled();
        }
    }

    static void pause() {
        try {
            Thread.sleep(MILLISECONDS);
        } catch (InterruptedException stopped) {
            throw cancelled();
        }
    }

    private static CancellationException cancelled() {
        Thread.currentThread().interrupt();
        return new CancellationException();
    }
}
