package dyntomo.solver;

import java.util.List;

/** A plane during one solve. */
final class PlaneState {
    private final Unknown plane;
    private final List<Use> uses;
    /** The sum of each pixel's weights in the fits to data, and in the priors. */
    private final float[] fitSums;

    private final float[] priorSums;
    private final double meanFitSum;
    private final float[] steps;

    private final float[] image;
    private double mass;
    private double energy;

    /** The plane is this input of a term. */
    record Use(TermState state, int input) {}

    PlaneState(Unknown plane, List<Use> uses) {
        this.plane = plane;
        this.uses = uses;
        image = plane.values().clone();
        fitSums = new float[image.length];
        priorSums = new float[image.length];
        steps = new float[image.length];
        for (Use use : uses) {
            use.state.term().operator().addColumnSums(use.input, use.state.isPrior() ? priorSums : fitSums);
        }
        double sum = 0;
        for (float weight : fitSums) {
            sum += weight;
        }
        meanFitSum = sum / fitSums.length;
        measure();
    }

    boolean isMoving() {
        return !plane.isFixed() && !uses.isEmpty();
    }

    double meanFitSum() {
        return meanFitSum;
    }

    /** The sum of the magnitudes, when the plane was last measured. */
    double mass() {
        return mass;
    }

    /** The sum of the squares, at that time. */
    double energy() {
        return energy;
    }

    /** Returns the sum of the squared changes since the last time. */
    double measure() {
        float[] now = plane.values();
        double magnitudes = 0;
        double squares = 0;
        double change = 0;
        for (int pixel = 0; pixel < now.length; pixel++) {
            double value = now[pixel];
            double difference = value - image[pixel];
            magnitudes += Math.abs(value);
            squares += value * value;
            change += difference * difference;
        }
        System.arraycopy(now, 0, image, 0, now.length);
        mass = magnitudes;
        energy = squares;
        return change;
    }

    void setSteps(Balance balance) {
        float ratio = balance.ratio();
        float gain = balance.gain();
        // A pixel that no term reads has no gradient, and needs only a finite step.
        float least = 1e-9f * gain;
        for (int pixel = 0; pixel < steps.length; pixel++) {
            steps[pixel] = ratio / (fitSums[pixel] + gain * priorSums[pixel] + least);
        }
    }

    void step(Workspace workspace) {
        float[] gradient = workspace.arrays(1, steps.length)[0];
        for (int index = 0; index < uses.size(); index++) {
            uses.get(index).state.addPull(uses.get(index).input, index == 0, gradient);
        }
        plane.descend(gradient, steps);
        for (Use use : uses) {
            use.state.planeStepped(workspace);
        }
    }
}
