package dyntomo.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class MultiOtsuTest {
    @Test
    void classesAreCutWhereTheyAreFarthestApart() {
        MultiOtsu otsu = new MultiOtsu(DensityPeaksTest.row(-1, 0, 1, 9, 10, 11, 30, 31, Float.NaN), 3);
        assertArrayEquals(new double[] {5, 20.5}, otsu.thresholds(), 32.0 / 256);
        assertArrayEquals(new int[] {1, 1, 1, 2, 2, 2, 3, 3, 0}, otsu.labels(false).ofVoxel);
        assertArrayEquals(new int[] {0, 0, 0, 0, 0, 0, 1, 1, 0}, otsu.labels(true).ofVoxel);
    }

    @Test
    void fewValuesGiveFewerClasses() {
        assertArrayEquals(new int[] {1, 2, 1}, new MultiOtsu(DensityPeaksTest.row(3, 7, 3), 4).labels(false).ofVoxel);
        assertArrayEquals(new int[] {0, 0}, new MultiOtsu(DensityPeaksTest.row(3, 3), 3).labels(true).ofVoxel);
        assertEquals(0, new MultiOtsu(DensityPeaksTest.row(Float.NaN), 3).labels(false).count);
    }
}
