package dyntomo.solver;

/** One plane that is solved for. It keeps its values, so the next solve goes on from the last. */
public final class Unknown {
    /** The iterate, which may overshoot the bounds. */
    private final float[] values;
    /** The extrapolated plane, on which the dual variables step. */
    private final float[] ahead;

    private Bounds bounds = Bounds.NONE;
    private boolean fixed;

    /** Starts from a copy of a guess. */
    public Unknown(float[] guess) {
        values = guess.clone();
        ahead = guess.clone();
    }

    /** A copy that goes on by itself. */
    public Unknown copy() {
        Unknown copy = new Unknown(values);
        System.arraycopy(ahead, 0, copy.ahead, 0, ahead.length);
        copy.bounds = bounds;
        copy.fixed = fixed;
        return copy;
    }

    /** Forgets its values for those of another guess. */
    public void startFrom(float[] guess) {
        System.arraycopy(guess, 0, values, 0, values.length);
        System.arraycopy(guess, 0, ahead, 0, ahead.length);
    }

    /** The current image, within the bounds of the last solve, as a new array. */
    public float[] image() {
        float[] image = values.clone();
        bounds.clamp(image);
        return image;
    }

    /** From now on the plane only holds those that share a term with it. */
    public void fix() {
        bounds.clamp(values);
        System.arraycopy(values, 0, ahead, 0, values.length);
        fixed = true;
    }

    boolean isFixed() {
        return fixed;
    }

    float[] values() {
        return values;
    }

    float[] ahead() {
        return ahead;
    }

    void keepWithin(Bounds limits) {
        bounds = limits;
    }

    /** Steps against a gradient, which is overwritten. */
    void descend(float[] gradient, float[] steps) {
        if (bounds.equals(Bounds.NOT_NEGATIVE)) {
            descendAboveZero(values, ahead, gradient, steps);
            return;
        }
        free(values, steps, gradient);
        bounds.clamp(gradient);
        relax(values, ahead, gradient);
    }

    /** The usual case, in one pass. */
    private static void descendAboveZero(float[] values, float[] ahead, float[] gradient, float[] steps) {
        for (int i = 0; i < values.length; i++) {
            float old = values[i];
            float free = old - steps[i] * gradient[i];
            float target = 0.5f * (free + Math.abs(free));
            ahead[i] = old + 2 * (target - old);
            values[i] = DualStep.relaxed(old, target);
        }
    }

    private static void free(float[] values, float[] steps, float[] gradient) {
        for (int i = 0; i < values.length; i++) {
            gradient[i] = values[i] - steps[i] * gradient[i];
        }
    }

    private static void relax(float[] values, float[] ahead, float[] targets) {
        for (int i = 0; i < values.length; i++) {
            float old = values[i];
            ahead[i] = old + 2 * (targets[i] - old);
            values[i] = DualStep.relaxed(old, targets[i]);
        }
    }
}
