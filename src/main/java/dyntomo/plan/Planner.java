package dyntomo.plan;

import dyntomo.base.Progress;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.SearchCost;

/** A method with the settings that the user gave. It chooses the others from the data. */
@FunctionalInterface
public interface Planner {
    Plan choose(Problem problem, Progress progress);

    /** Whether the method copes by itself with an object that is wider than the detector. */
    default boolean extendsViews() {
        return false;
    }

    /** About which share of a job's time goes into choosing. */
    default double share(Problem problem) {
        return SearchCost.ofExcerpt(problem);
    }
}
