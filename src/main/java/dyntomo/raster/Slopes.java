package dyntomo.raster;

/**
 * A plane's gradient by central differences, which are one-sided at the edges.
 *
 * @param right the rise per pixel to the right
 * @param down the rise per pixel downwards
 */
public record Slopes(float[] right, float[] down) {
    public static Slopes of(float[] plane, int width) {
        int height = plane.length / width;
        Slopes slopes = new Slopes(new float[plane.length], new float[plane.length]);
        for (int row = 0, pixel = 0; row < height; row++) {
            int above = row > 0 ? width : 0;
            int below = row < height - 1 ? width : 0;
            for (int column = 0; column < width; column++, pixel++) {
                int left = column > 0 ? 1 : 0;
                int right = column < width - 1 ? 1 : 0;
                slopes.right[pixel] = (plane[pixel + right] - plane[pixel - left]) * (left == right ? 0.5f : 1);
                slopes.down[pixel] = (plane[pixel + below] - plane[pixel - above]) * (above == below ? 0.5f : 1);
            }
        }
        return slopes;
    }

    /** The mean of the gradient's squared length. */
    public double energy() {
        double sum = 0;
        for (int pixel = 0; pixel < right.length; pixel++) {
            sum += right[pixel] * right[pixel] + down[pixel] * down[pixel];
        }
        return sum / right.length;
    }
}
