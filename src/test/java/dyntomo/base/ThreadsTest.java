package dyntomo.base;

import static org.junit.jupiter.api.Assertions.assertEquals;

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
}
