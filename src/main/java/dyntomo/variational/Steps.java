package dyntomo.variational;

/**
 * The step sizes of the primal-dual iteration, diagonal as in T. Pock and A. Chambolle, "Diagonal preconditioning for
 * first order primal-dual algorithms in convex optimization" (2011).
 *
 * @param balance multiplies the image's step and divides those of the dual variables
 * @param gain the weight of the differences beside H
 */
record Steps(float balance, float gain) {
    /** Each step goes so far past its plain length. Anything below 2 converges. */
    static final float RELAXATION = 1.8f;

    /** Adding and removing this turns into 0 what would otherwise decay into slow subnormal floats. */
    static final float FLUSH = 1e-25f;

    float dual() {
        return gain / (2 * balance);
    }
}
