package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

class FlatFieldTest {
    @Test
    void onlyCountsAndFlatsAboveTheDarkLevelAreMeasurements() {
        float lost = Float.NaN;
        FlatField field = new FlatField(new float[] {110, 10, Float.POSITIVE_INFINITY}, new float[] {10, 10, 10});
        assertArrayEquals(
                new float[] {(float) Math.log(4), lost, lost, lost, lost, lost, lost, lost, lost, 0, lost, lost},
                field.lineIntegrals(new float[] {35, 50, 50, 10, 5, 5, Float.POSITIVE_INFINITY, lost, 0, 110, 10, 10}));
    }
}
