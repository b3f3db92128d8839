package dyntomo.variational;

import dyntomo.base.Require;

/**
 * The penalties of a {@link Sequence}.
 *
 * @param space a, on the length of each pixel's gradient
 * @param time b, on each pixel's change to the next frame
 * @param softness steps between pixels smaller than this are penalised as squares, which spares gentle shading
 * @param robust a ray that is off by more than this pulls no harder; 0 for plain squares
 */
public record Weights(double space, double time, double softness, double robust) {
    public Weights {
        Require.within("space_weight", space, 1e-30, 1e30);
        Require.within("time_weight", time, 1e-30, 1e30);
        Require.notNegative("softness", softness);
        Require.notNegative("robust", robust);
    }

    /** With plain squares for the rays. */
    public Weights(double space, double time, double softness) {
        this(space, time, softness, 0);
    }

    public Weights withSoftness(double other) {
        return new Weights(space, time, other, robust);
    }

    public Weights withRobust(double other) {
        return new Weights(space, time, softness, other);
    }

    public Weights scaled(double spaceFactor, double timeFactor) {
        return new Weights(space * spaceFactor, time * timeFactor, softness, robust);
    }
}
