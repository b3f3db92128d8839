package dyntomo.raster;

/** Moves between a plane and arrays that hold a column each. Four at a time make good use of the cache. */
public final class Columns {
    private Columns() {}

    /** Copies each column into its array, from an offset on. */
    public static void read(float[] plane, int width, int height, float[][] columns, int offset) {
        int column = 0;
        for (; column + 4 <= width; column += 4) {
            float[] first = columns[column];
            float[] second = columns[column + 1];
            float[] third = columns[column + 2];
            float[] fourth = columns[column + 3];
            for (int i = offset, pixel = column; i < offset + height; i++, pixel += width) {
                first[i] = plane[pixel];
                second[i] = plane[pixel + 1];
                third[i] = plane[pixel + 2];
                fourth[i] = plane[pixel + 3];
            }
        }
        for (; column < width; column++) {
            for (int row = 0; row < height; row++) {
                columns[column][offset + row] = plane[row * width + column];
            }
        }
    }

    /**
     * Adds each array, from an offset on, to its column.
     *
     * @deprecated Nothing here needs it.
     */
    @Deprecated
    public static void add(float[][] columns, int offset, float[] plane, int width, int height) {
        int column = 0;
        for (; column + 4 <= width; column += 4) {
            float[] first = columns[column];
            float[] second = columns[column + 1];
            float[] third = columns[column + 2];
            float[] fourth = columns[column + 3];
            for (int i = offset, pixel = column; i < offset + height; i++, pixel += width) {
                plane[pixel] += first[i];
                plane[pixel + 1] += second[i];
                plane[pixel + 2] += third[i];
                plane[pixel + 3] += fourth[i];
            }
        }
        for (; column < width; column++) {
            for (int row = 0; row < height; row++) {
                plane[row * width + column] += columns[column][offset + row];
            }
        }
    }
}
