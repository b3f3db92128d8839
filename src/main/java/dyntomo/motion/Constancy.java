package dyntomo.motion;

import dyntomo.linalg.Operator;
import dyntomo.raster.Slopes;

/**
 * The demand that a quantity keeps its value as it moves, linearised about a flow v0: g . v = g . v0 - change at each
 * pixel, where g is the gradient. As an operator it is V, and acts on all rightward motion followed by all downward.
 *
 * @param wanted the right-hand side
 * @param misfit the mean square of the change that v0 leaves unexplained
 * @param absoluteMisfit its mean size
 */
record Constancy(float[] right, float[] down, float[] wanted, double misfit, double absoluteMisfit)
        implements Operator {
    /** Each pixel's equation is multiplied by its trust. */
    static Constancy of(float[] before, float[] after, Flow flow, float[] trust) {
        Slopes from = Slopes.of(before, flow.width());
        Slopes to = Slopes.of(after, flow.width());
        float[] right = flow.sample(to.right(), 1);
        float[] down = flow.sample(to.down(), 1);
        float[] wanted = flow.sample(after, 1);
        double misfit = 0;
        double absoluteMisfit = 0;
        for (int pixel = 0; pixel < wanted.length; pixel++) {
            float change = trust[pixel] * (wanted[pixel] - before[pixel]);
            right[pixel] = trust[pixel] * (right[pixel] + from.right()[pixel]) / 2;
            down[pixel] = trust[pixel] * (down[pixel] + from.down()[pixel]) / 2;
            wanted[pixel] = right[pixel] * flow.right()[pixel] + down[pixel] * flow.down()[pixel] - change;
            misfit += change * change;
            absoluteMisfit += Math.abs(change);
        }
        return new Constancy(right, down, wanted, misfit / wanted.length, absoluteMisfit / wanted.length);
    }

    /** By how much a flow misses one pixel's equation. */
    float residual(Flow flow, int pixel) {
        return right[pixel] * flow.right()[pixel] + down[pixel] * flow.down()[pixel] - wanted[pixel];
    }

    @Override
    public float[] apply(float[] motion) {
        float[] changes = new float[right.length];
        for (int pixel = 0; pixel < changes.length; pixel++) {
            changes[pixel] = right[pixel] * motion[pixel] + down[pixel] * motion[changes.length + pixel];
        }
        return changes;
    }

    @Override
    public float[] applyTransposed(float[] changes) {
        float[] motion = new float[2 * changes.length];
        for (int pixel = 0; pixel < changes.length; pixel++) {
            motion[pixel] = right[pixel] * changes[pixel];
            motion[changes.length + pixel] = down[pixel] * changes[pixel];
        }
        return motion;
    }
}
