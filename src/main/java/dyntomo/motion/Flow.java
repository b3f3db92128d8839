package dyntomo.motion;

import dyntomo.raster.Bilinear;

/**
 * How far each pixel moves from one frame to the next.
 *
 * @param right pixels moved right
 * @param down pixels moved down
 */
public record Flow(int width, float[] right, float[] down) {
    public static Flow still(int width, int height) {
        return new Flow(width, new float[width * height], new float[width * height]);
    }

    public int height() {
        return right.length / width;
    }

    /** The same motion on another grid of pixels. */
    public Flow resized(int newWidth, int newHeight) {
        float[] across = Bilinear.resized(right, width, newWidth, newHeight);
        float[] along = Bilinear.resized(down, width, newWidth, newHeight);
        float wider = (float) newWidth / width;
        float higher = (float) newHeight / height();
        for (int pixel = 0; pixel < across.length; pixel++) {
            across[pixel] *= wider;
            along[pixel] *= higher;
        }
        return new Flow(newWidth, across, along);
    }

    /** A new image whose pixel p is the given one's at p + share * v(p). */
    public float[] sample(float[] image, float share) {
        int height = height();
        float[] sampled = new float[image.length];
        for (int row = 0, pixel = 0; row < height; row++) {
            for (int column = 0; column < width; column++, pixel++) {
                sampled[pixel] =
                        Bilinear.at(image, width, height, column + share * right[pixel], row + share * down[pixel]);
            }
        }
        return sampled;
    }
}
