package dyntomo.solver;

import java.util.concurrent.atomic.AtomicInteger;

/** A term during one solve. */
final class TermState {
    private final Term term;
    private final float[][] inputs;
    private final int moving;
    /** How many of its planes have stepped in this iteration. */
    private final AtomicInteger stepped = new AtomicInteger();

    private DualStep step;

    TermState(Term term) {
        this.term = term;
        inputs = term.planes().stream().map(Unknown::ahead).toArray(float[][]::new);
        moving = (int) term.planes().stream().filter(plane -> !plane.isFixed()).count();
        float[] rowSums = term.operator().rowSums();
        float largest = 0;
        for (float sum : rowSums) {
            largest = Math.max(largest, sum);
        }
        step = new DualStep(1, rowSums, largest);
    }

    Term term() {
        return term;
    }

    /** Whether the term is a prior, whose pull is bounded, and not a fit to data. */
    boolean isPrior() {
        return Double.isFinite(term.penalty().steepness());
    }

    void setStep(Balance balance) {
        step = new DualStep((isPrior() ? balance.gain() : 1) / balance.ratio(), step.rowSums(), step.largest());
    }

    /** Steps the dual variables, once the last of the planes has stepped. */
    void planeStepped(Workspace workspace) {
        if (stepped.incrementAndGet() == moving) {
            stepped.set(0);
            LinearOperator operator = term.operator();
            float[][] channels = workspace.arrays(operator.channels(), operator.length());
            operator.apply(inputs, channels);
            term.penalty().step(channels, term.duals(), step);
        }
    }
}
