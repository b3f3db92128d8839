package dyntomo.motion;

import dyntomo.base.Numbers;

/**
 * The change along the motion, after(p + v / 2) - before(p - v / 2), and its transpose. Both frames are interpolated
 * alike, so sharp images are not penalised for the blur of one warp.
 */
public final class MidwayDifference {
    private final int width;

    /** For each pixel, the whole part of v / 2 as a step in the array, and the fractions that remain. */
    private final int[] offset;

    private final float[] rightShare;
    private final float[] downShare;

    public MidwayDifference(Flow flow) {
        width = flow.width();
        int height = flow.height();
        offset = new int[width * height];
        rightShare = new float[offset.length];
        downShare = new float[offset.length];
        for (int row = 1; row < height - 1; row++) {
            for (int column = 1; column < width - 1; column++) {
                int pixel = row * width + column;
                double right = inside(flow.right()[pixel] / 2, column, width);
                double down = inside(flow.down()[pixel] / 2, row, height);
                offset[pixel] = (int) Math.floor(down) * width + (int) Math.floor(right);
                rightShare[pixel] = (float) (right - Math.floor(right));
                downShare[pixel] = (float) (down - Math.floor(down));
            }
        }
    }

    /** Overwrites the change. The outermost pixels count as still. */
    public void apply(float[] before, float[] after, float[] change) {
        int first = Math.min(width + 1, offset.length);
        int end = Math.max(first, offset.length - first);
        for (int pixel = 0; pixel < first; pixel++) {
            int opposite = offset.length - 1 - pixel;
            change[pixel] = after[pixel] - before[pixel];
            change[opposite] = after[opposite] - before[opposite];
        }
        for (int pixel = first; pixel < end; pixel++) {
            // The two points mirror each other, so they share their weights.
            int ahead = pixel + offset[pixel];
            int behind = pixel - offset[pixel];
            float near = after[ahead] - before[behind];
            float beside = after[ahead + 1] - before[behind - 1];
            float below = after[ahead + width] - before[behind - width];
            float far = after[ahead + width + 1] - before[behind - width - 1];
            float upper = near + rightShare[pixel] * (beside - near);
            float lower = below + rightShare[pixel] * (far - below);
            change[pixel] = upper + downShare[pixel] * (lower - upper);
        }
    }

    /** Adds the transpose's part for the frame after (side 1) or before (side -1) to a sum. */
    public void addTransposed(float[] change, int side, float[] sum) {
        int first = Math.min(width + 1, offset.length);
        int end = Math.max(first, offset.length - first);
        for (int pixel = 0; pixel < first; pixel++) {
            sum[pixel] += side * change[pixel];
        }
        for (int pixel = end; pixel < offset.length; pixel++) {
            sum[pixel] += side * change[pixel];
        }
        int nextRow = side * width;
        for (int pixel = first; pixel < end; pixel++) {
            int near = pixel + side * offset[pixel];
            float value = side * change[pixel];
            float lower = value * downShare[pixel];
            float upper = value - lower;
            float beside = upper * rightShare[pixel];
            float far = lower * rightShare[pixel];
            sum[near] += upper - beside;
            sum[near + side] += beside;
            sum[near + nextRow] += lower - far;
            sum[near + nextRow + side] += far;
        }
    }

    /** Shortens a step so that it stays in the image in both directions. */
    private static double inside(double step, int position, int length) {
        double room = Math.min(position, length - 1 - position) - 1e-3;
        return Numbers.clamp(step, -room, room);
    }
}
