package dyntomo.base;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;

class ThreadsTest {
    @Test
    void aHeartbeatReachesNestedTasksOnEveryThreadAndEndsWithItsWork() {
        AtomicInteger beats = new AtomicInteger();
        Runnable nested = () -> Threads.forEach(5, outer -> Threads.forEach(3, inner -> {}));
        Parallelization.runWithNumThreads(3, () -> {
            Threads.withHeartbeat(beats::incrementAndGet, nested);
            nested.run();
        });
        assertEquals(5 + 5 * 3, beats.get());
    }

    @Test
    void aCancelDoesNotWaitForALibraryCall() {
        CompletableFuture<Integer> unfinished = new CompletableFuture<>();
        Runnable cancel = () -> {
            throw new CancellationException();
        };
        assertThrows(
                CancellationException.class,
                () -> Threads.withHeartbeat(cancel, () -> Threads.whileBeating(unfinished::join)));
        unfinished.complete(7);
        assertEquals(7, Threads.whileBeating(unfinished::join));
    }

    @Test
    void aLibraryCallFailsAsItself() {
        assertThrows(NumberFormatException.class, () -> Threads.whileBeating(() -> Integer.valueOf("seven")));
    }
}
