package dyntomo.raster;

/** Reads a plane between its pixels. Beyond the edge, the edge's value goes on. */
public final class Bilinear {
    private Bilinear() {}

    public static float at(float[] plane, int width, int height, float column, float row) {
        return at(plane, 0, width, height, column, row);
    }

    /** The same for a plane that starts within an array. */
    static float at(float[] plane, int first, int width, int height, float column, float row) {
        float x = column < 0 ? 0 : column > width - 1 ? width - 1 : column;
        float y = row < 0 ? 0 : row > height - 1 ? height - 1 : row;
        int left = (int) x;
        int top = (int) y;
        int near = first + top * width + left;
        int right = left < width - 1 ? 1 : 0;
        int below = top < height - 1 ? width : 0;
        float upper = plane[near] + (x - left) * (plane[near + right] - plane[near]);
        float lower = plane[near + below] + (x - left) * (plane[near + below + right] - plane[near + below]);
        return upper + (y - top) * (lower - upper);
    }

    /** The same area with other numbers of pixels. To shrink by more than half, blur first. */
    public static float[] resized(float[] plane, int width, int newWidth, int newHeight) {
        int height = plane.length / width;
        float[] resized = new float[newWidth * newHeight];
        int[] lefts = new int[newWidth];
        float[] rightShares = new float[newWidth];
        for (int column = 0; column < newWidth; column++) {
            float x = source(column, width, newWidth);
            lefts[column] = (int) x;
            rightShares[column] = x - lefts[column];
        }
        // The last cell repeats the edge.
        float[] line = new float[width + 1];
        for (int row = 0; row < newHeight; row++) {
            float y = source(row, height, newHeight);
            int upper = ((int) y) * width;
            int lower = Math.min((int) y + 1, height - 1) * width;
            float downShare = y - (int) y;
            for (int column = 0; column < width; column++) {
                line[column] = between(plane[upper + column], plane[lower + column], downShare);
            }
            line[width] = line[width - 1];
            for (int column = 0; column < newWidth; column++) {
                resized[row * newWidth + column] =
                        between(line[lefts[column]], line[lefts[column] + 1], rightShares[column]);
            }
        }
        return resized;
    }

    static float between(float from, float to, float share) {
        return from + share * (to - from);
    }

    static float source(int index, int length, int newLength) {
        return Math.min(length - 1, Math.max(0, (index + 0.5f) * length / newLength - 0.5f));
    }
}
