package dyntomo.solver;

import java.util.function.BooleanSupplier;

/**
 * How a solve goes, and when it ends. That is looked at after every few iterations.
 *
 * @param tolerance the relative change over those that counts as settled
 * @param gentle whether the planes take shorter steps. They then take longer to travel far, but after a small change of
 *     the objective they do not swing, so a few iterations show what the change does
 * @param pointless tells whether the solve may end although it has not settled
 */
public record Course(double tolerance, int mostIterations, boolean gentle, BooleanSupplier pointless) {
    private static final int MOST_ITERATIONS = 3000;

    public static Course settled(double tolerance) {
        return new Course(tolerance, MOST_ITERATIONS, false, () -> false);
    }

    public static Course of(int iterations) {
        return settled(0).atMost(iterations);
    }

    public Course atMost(int iterations) {
        return new Course(tolerance, iterations, gentle, pointless);
    }

    public Course gently() {
        return new Course(tolerance, mostIterations, true, pointless);
    }

    public Course orUntil(BooleanSupplier other) {
        return new Course(tolerance, mostIterations, gentle, other);
    }
}
