package dyntomo.motion;

import dyntomo.base.Numbers;

/** Moves an image by bilinear interpolation: the new pixel p is the old image at p + w(p). */
public final class Warp implements Motion {
    private final int width;
    private final int[] corner;
    private final float[] rightShare;
    private final float[] downShare;

    /** Takes the flow that leads from the new image back to the old. It must be at least 2 pixels each way. */
    public Warp(Flow backwards) {
        width = backwards.width();
        int height = backwards.height();
        corner = new int[width * height];
        rightShare = new float[corner.length];
        downShare = new float[corner.length];
        for (int row = 0, pixel = 0; row < height; row++) {
            for (int column = 0; column < width; column++, pixel++) {
                double x = Numbers.clamp(column + backwards.right()[pixel], 0, width - 1);
                double y = Numbers.clamp(row + backwards.down()[pixel], 0, height - 1);
                int left = Math.min((int) x, width - 2);
                int top = Math.min((int) y, height - 2);
                corner[pixel] = top * width + left;
                rightShare[pixel] = (float) (x - left);
                downShare[pixel] = (float) (y - top);
            }
        }
    }

    /** The warp that takes one image to the next. */
    public static Warp estimated(FlowEstimator estimator, float[] from, float[] to, int width) {
        return new Warp(estimator.between(to, from, width));
    }

    @Override
    public double[] apply(double[] image) {
        double[] moved = new double[image.length];
        for (int pixel = 0; pixel < moved.length; pixel++) {
            int near = corner[pixel];
            double upper = image[near] + rightShare[pixel] * (image[near + 1] - image[near]);
            double lower = image[near + width] + rightShare[pixel] * (image[near + width + 1] - image[near + width]);
            moved[pixel] = upper + downShare[pixel] * (lower - upper);
        }
        return moved;
    }

    @Override
    public double[] applyTransposed(double[] image) {
        double[] spread = new double[image.length];
        for (int pixel = 0; pixel < spread.length; pixel++) {
            int near = corner[pixel];
            double lower = image[pixel] * downShare[pixel];
            double upper = image[pixel] - lower;
            spread[near] += upper - upper * rightShare[pixel];
            spread[near + 1] += upper * rightShare[pixel];
            spread[near + width] += lower - lower * rightShare[pixel];
            spread[near + width + 1] += lower * rightShare[pixel];
        }
        return spread;
    }
}
