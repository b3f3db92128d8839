package dyntomo.linalg;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/** The best point that a search without derivatives has seen, and the cost there. */
public record Minimum(double[] point, double cost) {
    /**
     * How far a search goes.
     *
     * @param step the size of the first steps
     * @param tolerance the size of the last steps
     * @param reach the farthest that a coordinate moves from its start; at least twice the step
     * @param evaluations the most times that the cost is computed
     */
    public record Effort(double step, double tolerance, double reach, int evaluations) {}

    /** Searches by Powell's BOBYQA, which fits quadratics and so needs few evaluations of a smooth cost. */
    public static Minimum search(ToDoubleFunction<double[]> cost, double[] start, Effort effort) {
        if (start.length == 0) {
            return new Minimum(start, cost.applyAsDouble(start));
        }
        // BOBYQA needs two coordinates. A spare one sits in a bowl of its own.
        double[] padded = Arrays.copyOf(start, Math.max(2, start.length));
        Map<List<Double>, Minimum> seen = new LinkedHashMap<>();
        ObjectiveFunction objective = new ObjectiveFunction(trial -> {
            double[] point = Arrays.copyOf(trial, start.length);
            Minimum known = seen.computeIfAbsent(
                    Arrays.stream(point).boxed().toList(), key -> new Minimum(point, cost.applyAsDouble(point)));
            return known.cost + (start.length == 1 ? trial[1] * trial[1] : 0);
        });
        try {
            new BOBYQAOptimizer(2 * padded.length + 1, effort.step, effort.tolerance)
                    .optimize(
                            objective,
                            GoalType.MINIMIZE,
                            new InitialGuess(padded),
                            new MaxEval(effort.evaluations),
                            new SimpleBounds(
                                    Vectors.map(padded, value -> value - effort.reach),
                                    Vectors.map(padded, value -> value + effort.reach)));
        } catch (MathIllegalStateException exhausted) {
            // Out of evaluations, or on a cost too flat for its model: the best point so far is the answer.
        }
        return Collections.min(seen.values(), Comparator.comparingDouble(Minimum::cost));
    }
}
