package dyntomo.measure;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    @Test
    void flatImagesGiveTheirClosedForms() {
        Comparison comparison = Comparison.of(flat(1.8f, 2), flat(2, 2), Progress.NONE);
        assertArrayEquals(new double[] {0.1, 0}, comparison.planes().column("rre"), 1e-6);
        assertEquals(0.05, comparison.relativeError(), 1e-6);
        assertEquals(10 * Math.log10(4 / 0.02), comparison.peakSignalToNoise(), 1e-4);
        assertEquals((2 * 0.9 + 1e-4) / (1.81 + 1e-4), comparison.planes().column("ssim")[0], 1e-3);
    }

    @Test
    void anotherSizeIsRefused() {
        Fixtures.assertRefused("reference", () -> Comparison.of(flat(1), flat(1, 1), Progress.NONE));
    }

    private static Hyperstack flat(float... values) {
        return Hyperstack.of(
                new Shape(6, 4, 1, values.length), index -> Vectors.toFloats(Vectors.filled(24, values[index])));
    }
}
