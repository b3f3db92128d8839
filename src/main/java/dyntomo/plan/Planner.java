package dyntomo.plan;

import dyntomo.base.Progress;
import dyntomo.projector.Problem;
import dyntomo.projector.Turning;
import dyntomo.projector.Window;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.SearchCost;
import java.util.function.BiFunction;

/** A method with the settings that the user gave. It chooses the others from the data. */
public interface Planner {
    Plan choose(Problem problem, Progress progress);

    /**
     * What a method asks of its {@link Intake}.
     *
     * @param rays whether it fits rays, and so uses their weights and must know what lies outside its grid
     * @param choices whether it chooses any setting. If it does not, nothing is chosen for it either
     * @param effort what is spent on the matter outside the grid
     * @param volume whether that may be solved as a volume
     * @param cones whether it works on the volume of a cone beam, and not on its level rows alone
     */
    record Needs(boolean rays, boolean choices, Effort effort, boolean volume, boolean cones) {
        /** For a method on planes, with the outside solved quickly. */
        public Needs(boolean rays, boolean choices) {
            this(rays, choices, Effort.FAST, false, false);
        }

        public Needs withoutChoices() {
            return new Needs(rays, false, effort, volume, cones);
        }
    }

    Needs needs();

    /** A method that fits rays, takes each frame for a moment of its own, and makes its plan by a function. */
    static Planner of(boolean choices, BiFunction<Problem, Progress, Plan> choice) {
        return of(choices, new Window(1), choice);
    }

    /** The same for one that takes each window of frames for a moment. */
    static Planner of(boolean choices, Window window, BiFunction<Problem, Progress, Plan> choice) {
        return new Planner() {
            @Override
            public Plan choose(Problem problem, Progress progress) {
                if (problem.resultShape().frames() > window.frames()) {
                    Turning.warnIfNarrow(problem.row(0).subList(0, 2), window.frames(), progress);
                }
                return choice.apply(problem, progress);
            }

            @Override
            public Needs needs() {
                return new Needs(true, choices);
            }
        };
    }

    /** About how long one core takes for a cone, where that can be hours. Otherwise 0. */
    default double seconds(Problem problem) {
        return 0;
    }

    /** About which share of a job's time goes into choosing. */
    default double share(Problem problem) {
        return SearchCost.ofExcerpt(problem);
    }
}
