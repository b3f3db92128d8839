package dyntomo.solver;

import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The two numbers that scale the steps, which are diagonal as in T. Pock and A. Chambolle, "Diagonal preconditioning
 * for first order primal-dual algorithms in convex optimization" (2011). Any values converge; these do so quickly, in
 * any units.
 *
 * @param ratio multiplies the planes' steps and divides those of the dual variables
 * @param gain the weight of the priors' operators beside those of the fits
 */
record Balance(float ratio, float gain) {
    /** The share of their usual length that gentle steps have. */
    private static final float GENTLE = 0.3f;

    Balance gentle() {
        return new Balance(GENTLE * ratio, gain);
    }

    /** Sets the size of the images against that of the priors' dual variables, which their steepness bounds. */
    static Balance of(List<PlaneState> planes, List<TermState> terms) {
        double mass = planes.stream().mapToDouble(PlaneState::mass).sum();
        double contrast = mass > 0
                ? planes.stream().mapToDouble(PlaneState::energy).sum() / mass
                : terms.stream()
                        .filter(term -> !term.isPrior())
                        .mapToDouble(term -> flatValue(term.term()))
                        .max()
                        .orElse(0);
        double coverage =
                planes.stream().mapToDouble(PlaneState::meanFitSum).max().orElse(0);
        double gain = coverage > 0 ? 0.2 * coverage : 1;
        double[] slopes = terms.stream()
                .filter(TermState::isPrior)
                .map(TermState::term)
                .flatMapToDouble(term -> Arrays.stream(term.duals())
                        .mapToDouble(channel -> term.penalty().steepness()))
                .sorted()
                .toArray();
        if (contrast == 0 || slopes.length == 0) {
            return new Balance((float) (1 / gain), (float) gain);
        }
        double bound = Math.sqrt(slopes[slopes.length / 2] * slopes[slopes.length - 1]);
        return new Balance((float) Math.min(0.19 * gain * contrast / bound, 100 / gain), (float) gain);
    }

    /** The value of the flat image that gives a fit's operator as much as it asks for. */
    private static double flatValue(Term fit) {
        LinearOperator operator = fit.operator();
        double[] sums = Vectors.toDoubles(operator.rowSums());
        double flat = Vectors.dot(sums, sums) * operator.length() / sums.length;
        double value = Math.sqrt(2 * fit.penalty().value(new float[operator.channels()][operator.length()]) / flat);
        return Double.isFinite(value) ? value : 0;
    }
}
