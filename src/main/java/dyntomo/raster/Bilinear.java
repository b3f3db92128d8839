package dyntomo.raster;

/** Reads a plane between its pixels. Beyond the edge, the edge's value goes on. */
public final class Bilinear {
    private Bilinear() {}

    public static float at(float[] plane, int width, int height, float column, float row) {
        float x = column < 0 ? 0 : column > width - 1 ? width - 1 : column;
        float y = row < 0 ? 0 : row > height - 1 ? height - 1 : row;
        int left = (int) x;
        int top = (int) y;
        int near = top * width + left;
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
        for (int row = 0; row < newHeight; row++) {
            float y = (row + 0.5f) * height / newHeight - 0.5f;
            for (int column = 0; column < newWidth; column++) {
                resized[row * newWidth + column] =
                        at(plane, width, height, (column + 0.5f) * width / newWidth - 0.5f, y);
            }
        }
        return resized;
    }
}
