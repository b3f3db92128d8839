package dyntomo.benchmark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

class PrimalDualBenchmarkTest {
    @Test
    void theStepsThatRunAreThoseThatTheTimeIsDividedBy() throws NoSuchMethodException {
        PrimalDualBenchmark benchmark = new PrimalDualBenchmark();
        benchmark.size = 16;
        benchmark.views = 5;
        benchmark.measure();
        benchmark.startAgain();
        assertEquals(
                PrimalDualBenchmark.class
                        .getMethod("step")
                        .getAnnotation(OperationsPerInvocation.class)
                        .value(),
                benchmark.step());
    }
}
