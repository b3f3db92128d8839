package dyntomo.reconstruct;

import dyntomo.base.Progress;
import dyntomo.motion.Flow;
import dyntomo.projector.HeldOutViews;
import dyntomo.projector.Turning;
import dyntomo.solver.Course;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the settings that were left out, by the error on measured views that the trial solves never see. Each trial
 * changes one setting, goes on from the best solution so far, and ends as soon as it has lost. Most are made on a grid
 * of half the size, which favours much the same settings.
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

    /** A step that loses by this share on the coarser grid is not tried again. */
    private static final double LOST = 0.08;

    /** A coarser grid leans towards wide windows, so there another window must gain this much. */
    private static final double COARSE_WINDOW_GAIN = 0.04;

    /** If the motion gains this much at the first try, no weights at rest can make up for it. */
    private static final double PLAIN_MOTION = 0.3;

    /** Long steps end so much sooner, as gentle ones follow. */
    private static final double SLACK = 3;

    /**
     * The error rises steeply with too much weight in space or too little in time, and slowly the other way. So beside
     * a step that has {@link #LOST}, the opposite one need only keep within this share of that loss: a parabola
     * through the three then has its least about as near to it.
     */
    private static final double LEANING = 0.1;

    /** With views from all sides, motion that gains this much is followed, although it gains most in a few frames. */
    private static final double CLEAR_MOTION = 0.04;

    /** See {@link Race}. */
    private static final double TO_COME = 1.5;

    /** The usual iterations of a whole search, and of what is left to do after one on a coarser grid. */
    private static final int ITERATIONS = 800;

    private static final int LAST_ITERATIONS = 280;

    static final String STAGE = "Choosing settings";

    private final Judge judge;
    private final Resolution seen;
    private final SharpOptions given;
    private final Start start;
    private final boolean sequence;
    private final Progress progress;
    private final Runnable heartbeat;
    private final @Nullable Search coarser;

    /** Whether this is the search on the coarser grid. */
    private final boolean rough;

    /** What each step gained, or would have, from where it was last looked at. */
    private final Map<Step, Double> gains = new HashMap<>();

    /** The first solution on this grid, which a glance leaves for the search. */
    private @Nullable Trial first;

    private @Nullable Found result;

    /**
     * What a search starts from. It leaves the guess only for a clear gain.
     *
     * @param window for the motion
     * @param softness the one to try
     * @param robust the one to try, or 0 for none
     */
    record Start(Weights guess, double window, double softness, double robust) {}

    /** Settings, and how they did. A window of 0 means no motion. */
    record Found(Weights weights, double window, HeldOutViews.Miss error, List<float[]> images) {}

    /** Factors on the two weights. */
    private record Step(double space, double time) {
        /** Of this step up and its way back, the one along which the error rises more slowly. */
        Step flatSide() {
            return time > 1 ? this : back();
        }

        Step back() {
            return new Step(1 / space, 1 / time);
        }
    }

    private record Trial(Sequence solver, Weights weights, double window, HeldOutViews.Miss error, double stray) {
        boolean beats(Trial other) {
            return error.beats(other.error, other.gainNeeded(stray));
        }

        /** By a trial that has strayed so far from the guess. */
        double gainNeeded(double other) {
            return GAIN + STRAY_COST * (other - stray);
        }

        Found found() {
            return new Found(weights, window, error, solver.images());
        }
    }

    Search(Judge judge, SharpOptions given, Start start, Progress progress) {
        this(judge, given, start, progress, false);
    }

    private Search(Judge judge, SharpOptions given, Start start, Progress progress, boolean rough) {
        Optional<Judge> half = rough ? Optional.empty() : judge.halved();
        this.rough = rough;
        this.judge = judge;
        this.given = given;
        this.start = start;
        this.progress = progress;
        seen = judge.seen();
        sequence = judge.kept().size() > 1;
        double early = half.map(other -> ITERATIONS * other.seen().voxels()).orElse(0.0);
        double late = (half.isPresent() ? LAST_ITERATIONS : ITERATIONS) * seen.voxels();
        double share = early / (early + late);
        coarser = half.map(other -> new Search(other, given, start, progress.part(0, share), true))
                .orElse(null);
        heartbeat = new Pace(progress.part(share, 1), STAGE, late)
                .heartbeat(seen.grid().pixels());
    }

    /** The best that it finds. */
    Found best() {
        if (result == null) {
            result = finished(coarser == null ? explored(first()) : bestWeights(first()));
        }
        return result;
    }

    /** The same along flows that are known, and with no others. */
    Found bestAlong(List<Flow> flows) {
        return finished(
                bestWeights(solved(ascent().along(flows, start.guess, settled()).sequence(), start.guess, 0)));
    }

    /** The first solves of a search, which tell whether the rest is worth its time. */
    Found glance() {
        Trial trial = first();
        for (int round = 0; coarser == null && round < 2 && !Objects.equals(given.motion(), false); round++) {
            trial = better(trial, moved(trial, trial.weights, start.window));
        }
        return trial.found();
    }

    /** How the guess does as it is, after about as many solves as a search gives its best trial. */
    Found ofGuess() {
        return guessed().found();
    }

    /** Takes the guess for what a coarser grid has shown, and tries again only what fine detail may change. */
    Found ofDetail() {
        return softened(bestInSpace(steadied(guessed()))).found();
    }

    private Trial guessed() {
        Ascent.Solved solved = start.window > 0 && sequence
                ? ascent().withMotion(start.guess, start.window, start.guess.time(), settled())
                : ascent().along(List.of(), start.guess, settled());
        return solved(solved.sequence(), start.guess, start.window);
    }

    private Ascent ascent() {
        return new Ascent(seen.pyramid(), given.effort(), progress.part(0, 0), STAGE);
    }

    private Trial first() {
        if (first == null) {
            // The robust term comes first, or the weights would rise to smooth the streaks of bad rays away.
            first = steadied(
                    coarser == null ? solved(seen.empty(), start.guess, 0) : lifted(coarser.explored(coarser.first())));
        }
        return first;
    }

    /** The best trial of a coarser grid, on this one. */
    private Trial lifted(Trial coarse) {
        Sequence solver = seen.from(coarse.solver);
        if (coarse.window > 0) {
            solver.followMotion(seen.window(coarse.window));
        }
        return solved(solver, coarse.weights, coarse.window);
    }

    /** Tries the motion, and the weights with it and without. */
    private Trial explored(Trial atRest) {
        first = null;
        if (!sequence || Objects.equals(given.motion(), false)) {
            return bestWeights(atRest);
        }
        Trial once = moved(atRest, tighter(atRest), start.window);
        Trial still = once.error.beats(atRest.error, PLAIN_MOTION) ? atRest : bestWeights(atRest);
        once = still.equals(atRest) ? once : moved(still, tighter(still), start.window);
        Trial moving = moved(once, once.weights, start.window);
        if (given.motion() == null && !(moving.error.gainOver(still.error) > -0.05)) {
            return still;
        }
        Map<Step, Double> atRestGains = Map.copyOf(gains);
        moving = bestMotion(moving);
        boolean clear = Turning.of(seen.firstSlices()).isEmpty() && moving.error.gainOver(still.error) > CLEAR_MOTION;
        if (given.motion() != null || clear || moving.beats(still)) {
            return moving;
        }
        gains.putAll(atRestGains);
        return still;
    }

    /** Along the motion, frames agree better, so they are tied more strongly. */
    private Weights tighter(Trial atRest) {
        return atRest.weights.scaled(1, given.timeWeight() == null ? 1.4 : 1);
    }

    private Found finished(Trial tuned) {
        boolean untouched = tuned.equals(first);
        first = null;
        // Frames that are tied more strongly give a bad ray away more plainly.
        Trial steadied = untouched ? tuned : steadied(tuned);
        Trial best = steadied.equals(tuned) ? tuned : bestWeights(steadied);
        best = softened(best);
        return (given.effort() == Effort.BEST ? bestWeights(best) : best).found();
    }

    private Trial softened(Trial hard) {
        return given.softness() == null && start.softness > 0
                ? better(hard, with(hard, hard.weights.withSoftness(start.softness)))
                : hard;
    }

    /** The trial with a robust term, if that is left to choose and wins. */
    private Trial steadied(Trial plain) {
        if (given.robust() != null || start.robust == 0 || plain.weights.robust() > 0) {
            return plain;
        }
        HeldOutViews.Miss rival = judge.of(plain.solver.images(), start.robust);
        Trial trial = raced(plain, plain.weights.withRobust(start.robust), rival, ROBUST_GAIN);
        return trial.error.beats(rival, ROBUST_GAIN) ? trial : plain;
    }

    private Trial bestMotion(Trial from) {
        Trial best = from;
        if (given.motionWindow() == null && given.effort() != Effort.FAST) {
            double needed = rough ? COARSE_WINDOW_GAIN : GAIN;
            // Any further round helps, so each window gets the same one.
            best = moved(from, from.weights, from.window);
            for (double factor : new double[] {0.6, 1.8}) {
                Trial other = moved(from, from.weights, factor * from.window);
                if (other.error.beats(best.error, needed)) {
                    return bestWeights(other);
                }
            }
        }
        return bestWeights(best);
    }

    private Trial bestWeights(Trial from) {
        return bestInSpace(given.timeWeight() == null && sequence ? climb(from, new Step(1, step())) : from);
    }

    private Trial bestInSpace(Trial from) {
        return given.spaceWeight() == null ? climb(from, new Step(step(), 1)) : from;
    }

    private double step() {
        return given.effort() == Effort.FAST ? 1.5 * STEP : STEP;
    }

    /** Steps a weight up for as long as that helps, or else down. */
    private Trial climb(Trial from, Step up) {
        Trial leaning = from;
        for (Step step : List.of(up, up.back())) {
            boolean open = coarser == null || from.weights.robust() > 0 || coarser.gain(step) > -LOST;
            Trial best = from;
            for (int taken = 0; open && taken < MOST_STEPS; taken++) {
                Trial next = with(best, best.weights.scaled(step.space, step.time));
                double gain = next.error.gainOver(best.error);
                open = next.beats(best);
                gains.put(open ? step.back() : step, open ? -gain : gain);
                leaning = step.equals(up.flatSide()) ? next : leaning;
                best = open ? next : best;
            }
            if (!best.equals(from)) {
                return best;
            }
        }
        Step flat = up.flatSide();
        double loss = gain(flat.back());
        if (leaning.equals(from) || loss > -LOST || gain(flat) < LEANING * loss) {
            return from;
        }
        gains.put(flat.back(), -gain(flat));
        gains.remove(flat);
        return leaning;
    }

    /** What a step gains from the best trial, as far as that is known. */
    private double gain(Step step) {
        return gains.getOrDefault(step, coarser == null ? 0 : coarser.gain(step));
    }

    private static Trial better(Trial incumbent, Trial challenger) {
        return challenger.beats(incumbent) ? challenger : incumbent;
    }

    private Trial with(Trial from, Weights weights) {
        return raced(from, weights, from.error, from.gainNeeded(stray(weights)));
    }

    private Trial raced(Trial from, Weights weights, HeldOutViews.Miss rival, double needed) {
        Sequence solver = from.solver.copy();
        Race race = new Race(() -> judge.of(solver.images(), weights.robust()), rival, needed, TO_COME);
        solver.solve(seen.weights(weights), settled().gently().orUntil(race), heartbeat);
        return trial(solver, weights, from.window);
    }

    private Trial moved(Trial from, Weights weights, double window) {
        Sequence solver = from.solver.copy();
        solver.followMotion(seen.window(window));
        return solved(solver, weights, window);
    }

    /** After a large change. It ends as the trials that will be held against it do. */
    private Trial solved(Sequence solver, Weights weights, double window) {
        solver.solve(
                seen.weights(weights), Course.settled(SLACK * given.effort().roughTolerance()), heartbeat);
        solver.solve(seen.weights(weights), settled().gently(), heartbeat);
        return trial(solver, weights, window);
    }

    private Trial trial(Sequence solver, Weights weights, double window) {
        return new Trial(solver, weights, window, judge.of(solver.images(), weights.robust()), stray(weights));
    }

    private Course settled() {
        return Course.settled(given.effort().roughTolerance());
    }

    /**
     * The squares of the doublings between some weights and the guess. Halvings in space count by their cube, as
     * projections go on gaining from those when images no longer do, and their streaks grow slowly in a short trial.
     */
    private double stray(Weights weights) {
        double space = Math.log(weights.space() / start.guess.space()) / Math.log(2);
        double time = Math.log(weights.time() / start.guess.time()) / Math.log(2);
        // So do doublings for a lone frame of few views, which is judged by one or two with no measure of chance.
        boolean lone = !sequence && seen.firstSlices().get(0).projector().viewCount() <= Ascent.FEW_VIEWS;
        return space * space * Math.max(1, lone ? Math.abs(space) : -space) + time * time;
    }
}
