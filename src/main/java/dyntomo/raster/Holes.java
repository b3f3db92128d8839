package dyntomo.raster;

/** Fills the pixels that are not finite from ever coarser means of the others. */
public final class Holes {
    private Holes() {}

    /** A copy without holes. A plane that is all hole becomes zero. */
    public static float[] filled(float[] plane, int width) {
        int halfWidth = (width + 1) / 2;
        int height = plane.length / width;
        float[] means = new float[halfWidth * ((height + 1) / 2)];
        int[] counts = new int[means.length];
        int holes = 0;
        for (int pixel = 0; pixel < plane.length; pixel++) {
            if (Float.isFinite(plane[pixel])) {
                int block = pixel / width / 2 * halfWidth + pixel % width / 2;
                counts[block]++;
                means[block] += (plane[pixel] - means[block]) / counts[block];
            } else {
                holes++;
            }
        }
        if (holes == 0 || holes == plane.length) {
            return holes == 0 ? plane.clone() : new float[plane.length];
        }
        for (int block = 0; block < means.length; block++) {
            means[block] = counts[block] > 0 ? means[block] : Float.NaN;
        }
        float[] filled = Bilinear.resized(filled(means, halfWidth), halfWidth, width, height);
        for (int pixel = 0; pixel < plane.length; pixel++) {
            filled[pixel] = Float.isFinite(plane[pixel]) ? plane[pixel] : filled[pixel];
        }
        return filled;
    }
}
