package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * Chooses the weight of an {@link LpLq} problem by generalised cross-validation, after G. H. Golub, M. Heath and G.
 * Wahba, "Generalized cross-validation as a method for choosing a good ridge parameter" (1979).
 *
 * <p>The score is that of the whole solve. Scored within a restarted subspace, a handful of vectors could never overfit
 * thousands of measurements. The trace comes from a second solve with slightly disturbed data, as in D. Girard, "A fast
 * Monte-Carlo cross-validation procedure for large least squares problems with noisy data" (1989).
 */
public final class CrossValidation {
    /** The ratio of neighbouring weights in the search, and the most steps from its start. */
    private static final double RATIO = 3;

    private static final int MOST_STEPS = 7;

    /** The disturbance, as a share of the data. It is small, yet far above the solver's own error. */
    private static final double DISTURBANCE = 0.003;

    /** No measurement is taken to be more exact than this share, which ends the search on data without noise. */
    private static final double LEAST_NOISE = 5e-4;

    /** A smaller weight must lower the score by this share, since a flat score cannot tell it from a safer one. */
    private static final double WORTHWHILE_GAIN = 0.02;

    private final LpLq problem;
    private final LpLq disturbed;
    private final float[] probe;
    private final int iterations;

    private CrossValidation(LpLq problem, int iterations) {
        this.problem = problem;
        this.iterations = iterations;
        probe = signs(problem.data().length);
        float[] data = problem.data().clone();
        Chunks.add(List.of(probe), new double[] {DISTURBANCE * problem.dataScale()}, data);
        disturbed = problem.withData(data);
    }

    /** The weight, rounded for printing, that suits a solve of so many iterations. */
    public static double weight(LpLq problem, int iterations, Progress progress) {
        double start = balance(problem);
        if (!(start > 0 && Double.isFinite(start))) {
            // The data or the penalty is empty, so every weight gives the same solution.
            return 1;
        }
        CrossValidation validation = new CrossValidation(problem, iterations);
        Map<Integer, Double> scores = new HashMap<>();
        IntToDoubleFunction score = step -> scores.computeIfAbsent(
                step,
                key -> validation.logScore(start * Math.pow(RATIO, key), progress.step(scores.size(), MOST_STEPS + 3))
                        - WORTHWHILE_GAIN * key);
        int direction = score.applyAsDouble(1) < score.applyAsDouble(0) ? 1 : -1;
        int best = 0;
        while (score.applyAsDouble(best + direction) < score.applyAsDouble(best)) {
            best += direction;
            if (Math.abs(best) == MOST_STEPS) {
                return Numbers.rounded(start * Math.pow(RATIO, best));
            }
        }
        // The lowest point of the parabola through the best score and its neighbours.
        double below = score.applyAsDouble(best - 1) - score.applyAsDouble(best);
        double above = score.applyAsDouble(best + 1) - score.applyAsDouble(best);
        double shift = (below - above) / (2 * (below + above));
        return Numbers.rounded(start * Math.pow(RATIO, best + (Double.isFinite(shift) ? shift : 0)));
    }

    /** The weight at which both terms curve alike, for values of typical size. It follows every change of unit. */
    private static double balance(LpLq problem) {
        int unknowns = problem.forward().applyTransposed(problem.data()).length;
        float[] seen = problem.forward().apply(signs(unknowns));
        float[] penalised = problem.penalty().apply(new float[unknowns]).apply(signs(unknowns));
        return Chunks.dot(seen, seen)
                / Chunks.dot(penalised, penalised)
                * Math.pow(problem.dataScale(), problem.misfitPower() - 2)
                * Math.pow(problem.solutionScale(), 2 - problem.penaltyPower());
    }

    /** log(|r|^2 / trace(dr / db)^2) up to a constant, where r = b - A x. */
    private double logScore(double weight, Progress progress) {
        float[] residual = residual(problem, weight, progress.step(0, 2));
        double trace =
                Chunks.dot(probe, residual(disturbed, weight, progress.step(1, 2))) - Chunks.dot(probe, residual);
        double misfit = Chunks.dot(residual, residual) + probe.length * Math.pow(LEAST_NOISE * problem.dataScale(), 2);
        return trace > 0 ? Math.log(misfit / (trace * trace)) : Double.POSITIVE_INFINITY;
    }

    private float[] residual(LpLq posed, double weight, Progress progress) {
        float[] fitted = posed.forward().apply(Mmgks.solve(posed, weight, iterations, progress));
        float[] residual = posed.data().clone();
        Chunks.add(List.of(fitted), new double[] {-1}, residual);
        return residual;
    }

    private static float[] signs(int length) {
        SplittableRandom random = new SplittableRandom(length);
        float[] signs = new float[length];
        for (int i = 0; i < length; i++) {
            signs[i] = random.nextBoolean() ? 1 : -1;
        }
        return signs;
    }
}
