package dyntomo.base;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoundsTest {
    @ParameterizedTest
    @CsvSource({"1, 5", "2, 1", "2, 7", "5, 3", "4, 0"})
    void eachTaskRunsOnceInARoundAndNoneBeforeTheLastRoundHasEnded(int threads, int count) {
        AtomicIntegerArray runs = new AtomicIntegerArray(count);
        AtomicInteger ended = new AtomicInteger();
        Parallelization.runWithNumThreads(
                threads,
                () -> Rounds.repeat(200, count, task -> {
                    assertEquals(runs.getAndIncrement(task), ended.get() / count);
                    ended.incrementAndGet();
                }));
        assertEquals(200 * count, ended.get());
    }

    @Test
    void aFailureStopsEveryThreadAndIsThrownAsItIs() {
        AtomicInteger begun = new AtomicInteger();
        assertThrows(
                CancellationException.class,
                () -> Parallelization.runWithNumThreads(
                        3,
                        () -> Rounds.repeat(1000, 6, task -> {
                            if (begun.incrementAndGet() == 20) {
                                throw new CancellationException();
                            }
                        })));
        assertTrue(begun.get() <= 24, begun + " tasks were begun");
    }
}
