package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Excerpt;
import dyntomo.projector.HeldOutViews;
import dyntomo.projector.Problem;
import dyntomo.variational.TotalVariation;
import dyntomo.variational.Weights;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiFunction;

/**
 * Chooses the settings that were left out, by the error on measured views that the trial solves never see. Each trial
 * changes one setting and goes on from the best solution so far.
 */
public final class SharpTuner {
    private static final double STEP = 2;
    private static final int MOST_STEPS = 6;

    /** A change must lower the score by this share, which further iterations alone would not do. */
    private static final double GAIN = 0.002;

    /**
     * Images are best at a larger weight in space than their projections are: a ray averages the streaks away, but adds
     * up the loss of contrast. The factor was about this on every phantom tried, and the optimum is flat.
     */
    private static final double IMAGE_OVER_VIEWS = 2;

    /** The gain that pays for the square of a weight's doublings away from its guess. Few views are easy to overfit. */
    private static final double STRAY_COST = 0.008;

    /** About so many trials are run, for showing progress. */
    private static final double USUAL_TRIALS = 22;

    private final SharpOptions given;
    private final Scales scales;
    private final HeldOutViews views;
    private final int size;
    private final Progress progress;
    private final Weights guess;
    private int trials;

    /**
     * The settings, and how far to trust them.
     *
     * @param heldOutError the relative error on the views left out, noise included; absent if none were
     */
    public record Choice(SharpSettings settings, OptionalDouble heldOutError) {}

    /** A window of 0 means no motion. */
    private record Trial(TotalVariation solver, Weights weights, double window, HeldOutViews.Miss error, double stray) {
        boolean beats(Trial other) {
            return error.beats(other.error, GAIN + STRAY_COST * (stray - other.stray));
        }
    }

    private SharpTuner(Excerpt excerpt, int size, SharpOptions given, Progress progress) {
        this.given = given;
        this.size = size;
        this.progress = progress;
        scales = Scales.of(excerpt);
        views = new HeldOutViews(excerpt.frames());
        guess = new Weights(
                Objects.requireNonNullElse(given.spaceWeight(), 0.35 * scales.weight()),
                Objects.requireNonNullElse(given.timeWeight(), scales.weight()),
                Objects.requireNonNullElse(given.softness(), 0.0));
    }

    public static Choice choose(Problem problem, SharpOptions given, Progress progress) {
        int pixels = problem.grid().pixels();
        int frames = Math.min(
                problem.frames(),
                given.effort().excerptFrames(pixels, problem.sinograms().shape().height()));
        SharpReconstruction.requireMemory(problem, given.coupleRows());
        // The best still trial, the best moving one and the current one are alive at once.
        Memory.require(2.0 * TotalVariation.BYTES_PER_PIXEL * pixels * frames, "size or effort");
        return new SharpTuner(Excerpt.of(problem, frames), problem.grid().size(), given, progress).search();
    }

    private Choice search() {
        double window = Objects.requireNonNullElse(given.motionWindow(), Scales.motionWindow(size));
        boolean mayMove = isSequence() && !Objects.equals(given.motion(), false);
        boolean allGiven = given.spaceWeight() != null
                && given.timeWeight() != null
                && given.softness() != null
                && (!mayMove || (given.motion() != null && given.motionWindow() != null));
        if (allGiven || !views.canJudge()) {
            return new Choice(settings(guess, mayMove && given.motion() != null ? window : 0), OptionalDouble.empty());
        }
        Trial best = solved(new TotalVariation(size, views.kept()), guess, 0);
        best = bestWeights(solved(best.solver, guess, 0));
        if (mayMove) {
            // Along the motion, frames agree better, so they are tied more strongly.
            Weights shifted = best.weights.scaled(1, given.timeWeight() == null ? 1.4 : 1);
            Trial moving = moved(moved(best, shifted, window), shifted, window);
            if (given.motion() != null || moving.error.gainOver(best.error) > -0.05) {
                moving = bestMotion(moving);
                best = given.motion() != null || moving.beats(best) ? moving : best;
            }
        }
        if (given.softness() == null) {
            best = better(
                    best, with(best, new Weights(best.weights.space(), best.weights.time(), 0.08 * scales.level())));
        }
        if (given.effort() == Effort.BEST) {
            best = bestWeights(best);
        }
        return new Choice(
                settings(best.weights.scaled(IMAGE_OVER_VIEWS, 1), best.window),
                OptionalDouble.of(best.error.relative()));
    }

    private boolean isSequence() {
        return views.kept().size() > 1;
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
        if (given.timeWeight() == null && isSequence()) {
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
        TotalVariation solver = from.solver.copy();
        solver.follow(new LucasKanade(window).estimate(solver.images(), size));
        return solved(solver, weights, window);
    }

    private Trial solved(TotalVariation solver, Weights weights, double window) {
        double fraction = trials++ / USUAL_TRIALS;
        solver.solve(weights, given.effort().roughTolerance(), () -> progress.update("Choosing settings", fraction));

        double stray = Math.hypot(Math.log(weights.space() / guess.space()), Math.log(weights.time() / guess.time()));
        return new Trial(solver, weights, window, views.of(solver.images()), Math.pow(stray / Math.log(2), 2));
    }

    private SharpSettings settings(Weights weights, double window) {
        return new SharpSettings(
                new Weights(
                        Objects.requireNonNullElse(given.spaceWeight(), Numbers.rounded(weights.space())),
                        Objects.requireNonNullElse(given.timeWeight(), Numbers.rounded(weights.time())),
                        Objects.requireNonNullElse(given.softness(), Numbers.rounded(weights.softness()))),
                window > 0,
                Objects.requireNonNullElse(given.motionWindow(), Numbers.rounded(window)),
                given.coupleRows(),
                given.smoothness(),
                given.effort());
    }
}
