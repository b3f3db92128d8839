package dyntomo.reconstruct;

import dyntomo.base.Progress;
import dyntomo.projector.HeldOutViews;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * Looks for the settings that were left out, by the error on measured views that the trial solves never see. Each trial
 * changes one setting and goes on from the best solution so far.
 */
final class Search {
    private static final double STEP = 2;
    private static final int MOST_STEPS = 6;

    /** A change must lower the score by this share, which further iterations alone would not do. */
    private static final double GAIN = 0.002;

    /** A robust term must gain this much, as it also spares the edges that the pixels fit badly. */
    private static final double ROBUST_GAIN = 0.03;

    /** The gain that pays for the square of a weight's doublings away from its guess. Few views are easy to overfit. */
    private static final double STRAY_COST = 0.008;

    /** About so many trials are run, for showing progress. */
    private static final double USUAL_TRIALS = 22;

    private static final int ROUNDS_FOR_GUESS = 3;

    private final Judge judge;
    private final SharpOptions given;
    private final Weights guess;
    private final boolean sequence;
    private final Progress progress;
    private int trials;

    /** Settings, and how they did. A window of 0 means no motion. */
    record Found(Weights weights, double window, HeldOutViews.Miss error, List<float[]> images) {}

    private record Trial(Sequence solver, Weights weights, double window, HeldOutViews.Miss error, double stray) {
        boolean beats(Trial other) {
            return error.beats(other.error, GAIN + STRAY_COST * (stray - other.stray));
        }

        Found found() {
            return new Found(weights, window, error, solver.images());
        }
    }

    /** The search starts from the guess, and leaves it only for a clear gain. */
    Search(Judge judge, SharpOptions given, Weights guess, Progress progress) {
        this.judge = judge;
        this.given = given;
        this.guess = guess;
        this.progress = progress;
        sequence = judge.kept().size() > 1;
    }

    /**
     * The best that it finds.
     *
     * @param solver of the judge's frames, which is used up
     * @param window for the motion, to start from
     * @param softness the one to try
     * @param robust the one to try, or 0 for none
     */
    Found best(Sequence solver, double window, double softness, double robust) {
        Trial best = solved(solved(solver, guess, 0).solver, guess, 0);
        // It comes first, or the weights would rise to smooth the streaks of bad rays away.
        best = bestWeights(steadied(best, robust));
        if (sequence && !Objects.equals(given.motion(), false)) {
            // Along the motion, frames agree better, so they are tied more strongly.
            Weights shifted = best.weights.scaled(1, given.timeWeight() == null ? 1.4 : 1);
            Trial moving = moved(moved(best, shifted, window), shifted, window);
            if (given.motion() != null || moving.error.gainOver(best.error) > -0.05) {
                moving = bestMotion(moving);
                best = given.motion() != null || moving.beats(best) ? moving : best;
            }
        }
        // Frames that are tied more strongly give a bad ray away more plainly.
        Trial steadied = steadied(best, robust);
        best = steadied.equals(best) ? best : bestWeights(steadied);
        if (given.softness() == null) {
            best = better(best, with(best, best.weights.withSoftness(softness)));
        }
        best = given.effort() == Effort.BEST ? bestWeights(best) : best;
        return best.found();
    }

    /** A few solves from the guess, which tell whether a whole search is worth its time. */
    Found glance(Sequence solver, double window, double robust) {
        Trial trial = steadied(solved(solver, guess, 0), robust);
        for (int round = 0; round < 2 && !Objects.equals(given.motion(), false); round++) {
            trial = better(trial, moved(trial, trial.weights, window));
        }
        return trial.found();
    }

    /** How the guess does as it is, after about as many solves as a search gives its best trial. */
    Found ofGuess(Sequence solver, double window) {
        Trial trial = solved(solver, guess, 0);
        for (int round = 0; round < ROUNDS_FOR_GUESS; round++) {
            if (window > 0) {
                solver.followMotion(window);
            }
            trial = solved(solver, guess, window);
        }
        return trial.found();
    }

    /** The trial with a robust term, if that is left to choose and wins. */
    private Trial steadied(Trial plain, double robust) {
        if (given.robust() != null || robust == 0 || plain.weights.robust() > 0) {
            return plain;
        }
        Trial trial = with(plain, plain.weights.withRobust(robust));
        return trial.error.beats(judge.of(plain.solver.images(), robust), ROBUST_GAIN) ? trial : plain;
    }

    private Trial bestMotion(Trial start) {
        Trial best = start;
        if (given.motionWindow() == null && given.effort() != Effort.FAST) {
            // Any further round helps, so each window gets the same one.
            best = better(moved(start, start.weights, start.window), moved(start, start.weights, 0.6 * start.window));
            if (best.window == start.window) {
                best = better(best, moved(start, start.weights, 1.8 * start.window));
            }
        }
        return bestWeights(best);
    }

    private Trial bestWeights(Trial start) {
        Trial best = start;
        if (given.timeWeight() == null && sequence) {
            best = climb(best, (weights, factor) -> weights.scaled(1, factor));
        }
        if (given.spaceWeight() == null) {
            best = climb(best, (weights, factor) -> weights.scaled(factor, 1));
        }
        return best;
    }

    /** Steps a weight up for as long as that helps, or else down. */
    private Trial climb(Trial start, BiFunction<Weights, Double, Weights> change) {
        double step = given.effort() == Effort.FAST ? 1.5 * STEP : STEP;
        Trial best = start;
        for (double factor : new double[] {step, 1 / step}) {
            int taken = 0;
            for (; taken < MOST_STEPS; taken++) {
                Trial next = with(best, change.apply(best.weights, factor));
                if (!next.beats(best)) {
                    break;
                }
                best = next;
            }
            if (taken > 0) {
                break;
            }
        }
        return best;
    }

    private static Trial better(Trial incumbent, Trial challenger) {
        return challenger.beats(incumbent) ? challenger : incumbent;
    }

    private Trial with(Trial from, Weights weights) {
        return solved(from.solver.copy(), weights, from.window);
    }

    private Trial moved(Trial from, Weights weights, double window) {
        Sequence solver = from.solver.copy();
        solver.followMotion(window);
        return solved(solver, weights, window);
    }

    private Trial solved(Sequence solver, Weights weights, double window) {
        double fraction = trials++ / USUAL_TRIALS;
        solver.solve(weights, given.effort().roughTolerance(), () -> progress.update("Choosing settings", fraction));
        double stray = Math.hypot(Math.log(weights.space() / guess.space()), Math.log(weights.time() / guess.time()));
        return new Trial(
                solver, weights, window, judge.of(solver.images(), weights.robust()), Math.pow(stray / Math.log(2), 2));
    }
}
