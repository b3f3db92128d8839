package dyntomo.linalg;

import dyntomo.base.Progress;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Majorisation-minimisation in a generalised Krylov subspace, after G. Huang, A. Lanza, S. Morigi, L. Reichel and F.
 * Sgallari, "Majorization-minimization generalized Krylov subspace methods for lp-lq optimization applied to image
 * restoration", BIT Numerical Mathematics 57 (2017).
 *
 * <p>Each iteration bounds the cost by a weighted sum of squares, adds the gradient to the subspace, and minimises the
 * bound there. A full subspace restarts from the estimate and the last step, which keeps the pace of conjugate
 * gradients in bounded memory.
 */
public final class Mmgks {
    /** The most vectors in the subspace. */
    private static final int WIDEST = 10;

    /**
     * Powers below 2 are rounded off near zero, within a share of the typical value. That share falls from the first
     * iteration to the last, as a rounder cost converges sooner.
     */
    private static final double FIRST_ROUNDING = 0.2;

    private static final double LAST_ROUNDING = 0.01;

    /**
     * An l1 penalty starts at so many times its weight, and falls to it within this share of the iterations. Only the
     * penalty fills in what A does not see, and a weak one does so slowly.
     */
    private static final double FIRST_BOOST = 30;

    private static final double BOOSTED = 0.8;

    /** A quadratic problem is solved when a step is this share of the estimate. */
    private static final double TOLERANCE = 1e-5;

    /** The orthonormal vectors V. */
    private final List<float[]> basis = new ArrayList<>();

    private final float[] estimate;
    private final Term misfit;
    private final Term penalty;

    /** One of the cost's two norms, of z = B x - c. */
    private static final class Term {
        private final double power;
        private final double scale;

        /** B V. */
        private final List<float[]> images = new ArrayList<>();

        private Operator operator = Operator.IDENTITY;
        private float[] values = new float[0];
        private float[] weights = new float[0];

        Term(double power, double scale) {
            this.power = power;
            this.scale = scale;
        }

        void restart(Operator next, float[] estimate) {
            images.clear();
            operator = next;
            values = next.apply(estimate);
            weights = new float[values.length];
        }

        /** Sets the bound's weights to w = (z^2 + epsilon^2)^(power / 2 - 1), and returns the gradient B' w z. */
        float[] majorise(double factor, double rounding) {
            double floor = Math.pow(rounding * scale, 2);
            float[] pulls = new float[values.length];
            Chunks.run(values.length, 0, (from, to, none) -> {
                for (int i = from; i < to; i++) {
                    double square = (double) values[i] * values[i] + floor;
                    double weight =
                            power == 2 ? 1 : power == 1 ? 1 / Math.sqrt(square) : Math.pow(square, power / 2 - 1);
                    weights[i] = (float) (factor * weight);
                    pulls[i] = weights[i] * values[i];
                }
            });
            return operator.applyTransposed(pulls);
        }
    }

    private Mmgks(LpLq problem, float[] start) {
        estimate = start.clone();
        misfit = new Term(problem.misfitPower(), problem.dataScale());
        penalty = new Term(problem.penaltyPower(), problem.solutionScale());
    }

    /** The memory that a solve takes, from the lengths of x, A x and L x. */
    public static double bytes(double unknowns, double data, double penalties) {
        return Float.BYTES * (WIDEST + 5.0) * (unknowns + data + penalties);
    }

    /** Solves from a start at zero. {@link CrossValidation} chooses a weight. */
    public static float[] solve(LpLq problem, double weight, int iterations, Progress progress) {
        float[] zero = new float[problem.forward().applyTransposed(problem.data()).length];
        return new Mmgks(problem, zero).run(problem, weight, FIRST_BOOST, iterations, progress);
    }

    /** Solves from a guess, which is not changed. The penalty gets no boost, as that would wipe out the guess. */
    public static float[] improve(LpLq problem, float[] guess, double weight, int iterations, Progress progress) {
        return new Mmgks(problem, guess).run(problem, weight, 1, iterations, progress);
    }

    private float[] run(LpLq problem, double weight, double firstBoost, int iterations, Progress progress) {
        boolean quadratic = problem.misfitPower() == 2 && problem.penaltyPower() == 2;
        float[] step = estimate;
        for (int iteration = 0; iteration < iterations && penalty.scale > 0; iteration++) {
            double fraction = (iteration + 1.0) / iterations;
            progress.update("Solving", fraction);
            if (iteration % (WIDEST - 2) == 0) {
                restart(problem, step);
            }
            double boost = Math.pow(firstBoost, (2 - problem.penaltyPower()) * Math.max(0, 1 - fraction / BOOSTED));
            step = advance(boost * weight, FIRST_ROUNDING * Math.pow(LAST_ROUNDING / FIRST_ROUNDING, fraction));
            if (quadratic && Chunks.dot(step, step) <= TOLERANCE * TOLERANCE * Chunks.dot(estimate, estimate)) {
                break;
            }
        }
        return estimate;
    }

    private void restart(LpLq problem, float[] lastStep) {
        basis.clear();
        misfit.restart(problem.forward(), estimate);
        Chunks.add(List.of(problem.data()), new double[] {-1}, misfit.values);
        penalty.restart(problem.penalty().apply(estimate), estimate);
        expand(estimate);
        expand(lastStep);
    }

    /** Minimises the bound at the estimate, and returns the step. */
    private float[] advance(double weight, double rounding) {
        float[] gradient = misfit.majorise(1, rounding);
        Chunks.add(List.of(penalty.majorise(weight, rounding)), new double[] {1}, gradient);
        expand(gradient);
        // ((A V)' W_p A V + weight (L V)' W_q L V) c = -V' g
        DMatrixRMaj curvature = Chunks.gram(misfit.images, misfit.weights);
        CommonOps_DDRM.addEquals(curvature, Chunks.gram(penalty.images, penalty.weights));
        double[] change = Vectors.scaled(-1, Chunks.dots(basis, gradient));
        // The ridge holds back directions that neither term sees.
        double[] ridge = Vectors.filled(change.length, 1e-12 * CommonOps_DDRM.trace(curvature));
        new Cholesky(Dense.plusDiagonal(curvature, ridge)).solve(Block.of(change, change.length, 1));
        float[] step = new float[estimate.length];
        Chunks.add(basis, change, step);
        Chunks.add(List.of(step), new double[] {1}, estimate);
        Chunks.add(misfit.images, change, misfit.values);
        Chunks.add(penalty.images, change, penalty.values);
        return step;
    }

    /** Adds the part of a direction that is new, unless that is only rounding error. */
    private void expand(float[] direction) {
        float[] rest = direction.clone();
        double[] known = Chunks.dots(basis, rest);
        Chunks.add(basis, Vectors.scaled(-1, known), rest);
        double energy = Chunks.dot(rest, rest);
        // At an exact solution the gradient shrinks until a float cannot hold its reciprocal.
        if (energy > 1e-10 * Vectors.dot(known, known) && Math.sqrt(energy) > Float.MIN_NORMAL) {
            float[] unit = Chunks.scaled(1 / Math.sqrt(energy), rest);
            basis.add(unit);
            misfit.images.add(misfit.operator.apply(unit));
            penalty.images.add(penalty.operator.apply(unit));
        }
    }
}
