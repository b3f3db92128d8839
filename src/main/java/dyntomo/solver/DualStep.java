package dyntomo.solver;

import dyntomo.linalg.Vectors;

/**
 * The step sigma of a term's dual variables: a scale over the operator's row sums.
 *
 * @param rowSums see {@link LinearOperator#rowSums}
 * @param largest of the row sums
 */
public record DualStep(float scale, float[] rowSums, float largest) {
    /** Each step goes so far past its plain length. Anything below 2 converges. */
    static final float RELAXATION = 1.8f;

    /** Adding and removing this turns into 0 what would otherwise decay into slow subnormal floats. */
    static final float FLUSH = 1e-25f;

    /** The new value of a variable whose plain step would take it to a target. */
    public static float relaxed(float old, float target) {
        return old + RELAXATION * (target - old) + FLUSH - FLUSH;
    }

    /** One step that is safe for every entry. */
    public float uniform() {
        return largest > 0 ? scale / largest : scale;
    }

    /** The row sum of each of so many entries. The longest step that is safe for one is the scale over that. */
    public float[] eachRowSum(int length) {
        return rowSums.length == length ? rowSums : Vectors.toFloats(Vectors.filled(length, largest));
    }
}
