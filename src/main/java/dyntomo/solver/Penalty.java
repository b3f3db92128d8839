package dyntomo.solver;

/** The convex function f of a {@link Term}. It has no state, and is safe for several threads. */
public interface Penalty {
    double value(float[][] channels);

    /** How steep a prior can get, which bounds its dual variables. It is infinite for a fit to data or a wall. */
    double steepness();

    /**
     * Moves the dual variables y towards the proximal point of sigma f* at y + sigma K x, by {@link DualStep#relaxed}.
     *
     * @param channels K x, which may be overwritten
     */
    void step(float[][] channels, float[][] duals, DualStep sigma);
}
