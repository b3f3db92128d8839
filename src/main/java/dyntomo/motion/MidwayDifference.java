package dyntomo.motion;

import dyntomo.raster.Sampler;
import dyntomo.raster.Scratch;
import java.util.Arrays;

/**
 * The change along the motion, after(p + v / 2) - before(p - v / 2), and its transpose. Both frames are interpolated
 * alike, so sharp images are not penalised for the blur of one warp.
 */
public final class MidwayDifference implements FrameDifference {
    private static final Scratch SCRATCH = new Scratch(1);

    private final Sampler behind;
    private final Sampler ahead;

    public MidwayDifference(Flow flow) {
        behind = sampler(flow, -0.5f);
        ahead = sampler(flow, 0.5f);
    }

    /** The outermost pixels count as still. */
    @Override
    public void apply(float[] before, float[] after, float[] change) {
        float[] earlier = SCRATCH.planes(change.length)[0];
        behind.apply(before, earlier);
        ahead.apply(after, change);
        subtract(earlier, change);
    }

    @Override
    public void addTransposed(float[] change, int side, float[] sum) {
        (side > 0 ? ahead : behind).addTransposed(change, side, sum);
    }

    private static void subtract(float[] values, float[] from) {
        for (int i = 0; i < from.length; i++) {
            from[i] -= values[i];
        }
    }

    private static Sampler sampler(Flow flow, float share) {
        int width = flow.width();
        int height = flow.height();
        int[] squares = new int[width * height];
        Arrays.setAll(squares, pixel -> pixel);
        float[] rightShares = new float[squares.length];
        float[] downShares = new float[squares.length];
        for (int row = 1; row < height - 1; row++) {
            for (int column = 1; column < width - 1; column++) {
                int pixel = row * width + column;
                double right = inside(share * flow.right()[pixel], column, width);
                double down = inside(share * flow.down()[pixel], row, height);
                double columns = Math.floor(right);
                double rows = Math.floor(down);
                squares[pixel] += (int) (rows * width + columns);
                rightShares[pixel] = (float) (right - columns);
                downShares[pixel] = (float) (down - rows);
            }
        }
        return new Sampler(width, squares, rightShares, downShares);
    }

    /** Shortens a step so that it stays in the image in both directions. */
    private static double inside(double step, int position, int length) {
        double room = Math.min(position, length - 1 - position) - 1e-3;
        return step > room ? room : step < -room ? -room : step;
    }
}
