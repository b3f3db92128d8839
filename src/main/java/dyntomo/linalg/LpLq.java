package dyntomo.linalg;

import dyntomo.base.Require;
import java.util.function.Function;

/**
 * The problem of minimising |A x - b|_p^p / p + weight |L x|_q^q / q. {@link Mmgks} solves it.
 *
 * @param forward A
 * @param data b
 * @param misfitPower p, above 0 and at most 2
 * @param penalty L for the current estimate, which is zero at first. It is asked for again at each restart.
 * @param penaltyPower q, above 0 and at most 2
 */
public record LpLq(
        Operator forward, float[] data, double misfitPower, Function<float[], Operator> penalty, double penaltyPower) {
    public LpLq {
        Require.within("p", misfitPower, 0.01, 2);
        Require.within("q", penaltyPower, 0.01, 2);
    }

    /** A problem whose L is fixed. */
    public static LpLq of(Operator forward, float[] data, double misfitPower, Operator penalty, double penaltyPower) {
        return new LpLq(forward, data, misfitPower, estimate -> penalty, penaltyPower);
    }

    LpLq withData(float[] other) {
        return new LpLq(forward, other, misfitPower, penalty, penaltyPower);
    }

    /** The root mean square of b. */
    double dataScale() {
        return Math.sqrt(Chunks.dot(data, data) / Math.max(1, data.length));
    }

    /** The root mean square of the multiple of A' b that fits best. It is 0 only if the solution is. */
    double solutionScale() {
        float[] direction = forward.applyTransposed(data);
        double energy = Chunks.dot(direction, direction);
        if (energy == 0) {
            return 0;
        }
        float[] image = forward.apply(Chunks.scaled(1 / Math.sqrt(energy), direction));
        return Math.sqrt(energy / direction.length) / Chunks.dot(image, image);
    }
}
