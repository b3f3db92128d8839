package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import org.junit.jupiter.api.Test;

class SearchCostTest {
    @Test
    void tryingAVolumeTakesMostOfASmallJob() {
        Problem rows = new Problem(
                Hyperstack.of(new Shape(64, 4, 10, 10), plane -> new float[256]), new Grid(64, 1), frame -> {
                    throw new AssertionError();
                });
        assertEquals(400.0 / 500, SearchCost.ofSharp(rows, SharpOptions.AUTOMATIC));
        Problem larger = new Problem(rows.sinograms(), new Grid(256, 1), rows.projectors());
        assertEquals(150.0 / 250, SearchCost.ofSharp(larger, SharpOptions.AUTOMATIC));
        SharpOptions planes = new SharpOptions(null, null, null, null, null, false, 1, Effort.NORMAL, false);
        assertEquals(SearchCost.ofExcerpt(rows), SearchCost.ofSharp(rows, planes));
        assertEquals(SearchCost.ofExcerpt(rows), SearchCost.ofSharp(rows.withSliceSpacing(20), SharpOptions.AUTOMATIC));
        assertEquals(
                0, SearchCost.ofSharp(rows, new SharpOptions(1.0, 1.0, 0.0, false, null, false, 1, Effort.NORMAL)));
    }
}
