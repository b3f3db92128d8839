package dyntomo.raster;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation")
class ColumnsTest {
    @Test
    void columnsThatWereReadAreAddedBackInPlace() {
        float[] plane = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
        float[][] columns = new float[5][3];
        Columns.read(plane, 5, 2, columns, 1);
        assertArrayEquals(new float[][] {{0, 1, 6}, {0, 2, 7}, {0, 3, 8}, {0, 4, 9}, {0, 5, 10}}, columns);
        Columns.add(columns, 1, plane, 5, 2);
        assertArrayEquals(new float[] {2, 4, 6, 8, 10, 12, 14, 16, 18, 20}, plane);
    }
}
