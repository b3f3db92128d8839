package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class SearchCostTest {
    private static final SharpOptions PLANES =
            new SharpOptions(null, null, null, null, null, false, 1, Effort.NORMAL, false);

    @Test
    void tryingAVolumeTakesMostOfASmallJob() {
        Problem rows = problem(64, 10, 10);
        assertTrue(SearchCost.ofSharp(rows, SharpOptions.AUTOMATIC) > 0.7);
        assertTrue(SearchCost.ofSharp(rows, PLANES) < 0.3);
        assertEquals(
                SearchCost.ofSharp(rows, PLANES),
                SearchCost.ofSharp(rows.withSliceSpacing(20), SharpOptions.AUTOMATIC));
        assertEquals(
                0, SearchCost.ofSharp(rows, new SharpOptions(1.0, 1.0, 0.0, false, null, false, 1, Effort.NORMAL)));
    }

    @Test
    void theSearchOfALargeJobCostsTheSameAtAnySize() {
        DoubleUnaryOperator odds = share -> share / (1 - share);
        assertEquals(
                16,
                odds.applyAsDouble(SearchCost.ofSharp(problem(1024, 1, 24), PLANES))
                        / odds.applyAsDouble(SearchCost.ofSharp(problem(4096, 1, 24), PLANES)),
                1e-9);
    }

    private static Problem problem(int size, int rows, int frames) {
        return new Problem(
                Hyperstack.of(new Shape(64, 4, rows, frames), plane -> new float[256]), new Grid(size, 1), frame -> {
                    throw new AssertionError();
                });
    }
}
