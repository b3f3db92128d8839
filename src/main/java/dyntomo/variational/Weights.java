package dyntomo.variational;

import dyntomo.base.Require;

/**
 * The penalties of a {@link Sequence}.
 *
 * @param space a, on the length of each pixel's gradient
 * @param time b, on each pixel's change to the next frame
 * @param softness steps between pixels smaller than this are penalised as squares, which spares gentle shading
 */
public record Weights(double space, double time, double softness) {
    public Weights {
        Require.within("space_weight", space, 1e-30, 1e30);
        Require.within("time_weight", time, 1e-30, 1e30);
        Require.notNegative("softness", softness);
    }

    public Weights scaled(double spaceFactor, double timeFactor) {
        return new Weights(space * spaceFactor, time * timeFactor, softness);
    }
}
