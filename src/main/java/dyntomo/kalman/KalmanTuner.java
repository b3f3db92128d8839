package dyntomo.kalman;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.linalg.Minimum;
import dyntomo.linalg.NotPositiveDefiniteException;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Chooses the settings that were left out, by the marginal likelihood of an excerpt of the scan. Priors are compared
 * at a low rank. The rank then doubles while that pays, and the variances are fitted again at each step, because the
 * noise has to absorb what the basis cannot show. Every guess is relative to the data, so units do not matter.
 */
public final class KalmanTuner {
    private static final int LOWEST_RANK = 125;
    private static final int HIGHEST_RANK = 1000;

    /** Doubling the rank must lower the cost of a measurement by this much, about 0.5 % of its predicted error. */
    private static final double WORTHWHILE_GAIN = 0.01;

    /**
     * Another prior must beat the power law by this much. At a low rank, what the basis misses looks like white model
     * noise, which flatters the other two.
     */
    private static final double HANDICAP = 0.25;

    /** Clipping must gain this much, as what it adds outside the basis is never corrected and misleads the smoother. */
    private static final double CLIP_GAIN = 0.25;

    private static final int EXCERPT_VIEWS = 40;
    private static final Minimum.Effort WIDE = new Minimum.Effort(1, 0.1, 7, 50);
    private static final Minimum.Effort NARROW = new Minimum.Effort(0.4, 0.2, 3, 12);

    private final KalmanOptions given;
    private final Likelihood likelihood;
    private final Excerpt excerpt;
    private final int size;
    private final Progress progress;
    private double fraction;

    private record Trial(KalmanSettings settings, double cost) {}

    /** The settings that are searched on a logarithmic scale. */
    private enum Knob {
        SIGMA,
        LENGTH,
        MODEL_NOISE,
        NOISE
    }

    private KalmanTuner(Problem problem, KalmanOptions given, int top, Progress progress) {
        this.given = given;
        this.progress = progress;
        size = problem.grid().size();
        int views = problem.sinograms().shape().height();
        excerpt = Excerpt.of(problem, Numbers.clamp(Numbers.partsOf(EXCERPT_VIEWS, views), 3, 24));
        // Rays much finer than the basis would fit the noise to detail that the filter never sees. What leaks into
        // the basis would then pass for change between frames.
        likelihood = new Likelihood(problem, excerpt.binnedTo(Math.max(32, 1.6 * Math.sqrt(top))));
    }

    public static KalmanSettings choose(Problem problem, KalmanOptions given, Progress progress) {
        int top = Objects.requireNonNullElse(
                given.rank(), Math.min(HIGHEST_RANK, problem.grid().pixels()));
        Kalman.requireFeasible(problem, top, given.start());
        return new KalmanTuner(problem, given, top, progress).climb(top);
    }

    private KalmanSettings climb(int top) {
        List<Prior> priors = given.prior() != null
                ? List.of(given.prior())
                : given.length() != null ? List.of(Prior.GAUSSIAN) : List.of(Prior.values());
        KalmanSettings first = guess(priors.get(0), top);
        if (priors.size() == 1 && given.rank() != null && free(first, true).isEmpty()) {
            return given.nonnegative() != null ? first : finish(score(first));
        }
        int rank = Math.min(LOWEST_RANK, top);
        Trial best = priors.stream()
                .map(prior -> fit(guess(prior, Math.min(LOWEST_RANK, top)), priors.size() == 1, WIDE))
                .min(Comparator.comparingDouble(
                        trial -> trial.cost + (trial.settings.prior() == Prior.POWER_LAW ? 0 : HANDICAP)))
                .orElseThrow();
        while (rank < top) {
            fraction = (double) rank / top;
            rank = 3 * rank > top ? top : 2 * rank;
            Trial next = fit(best.settings.withRank(rank), true, NARROW);
            if (given.rank() == null && !(next.cost < best.cost - WORTHWHILE_GAIN)) {
                break;
            }
            best = next;
        }
        return finish(best);
    }

    private KalmanSettings guess(Prior prior, int rank) {
        double level = excerpt.level();
        // At this length the squared exponential has fallen a hundredfold by the last mode.
        double length = prior == Prior.GAUSSIAN ? 0.85 * size / Math.sqrt(rank) : size / 8.0;
        Start start = given.start();
        if (start instanceof Start.FromTikhonov tikhonov && tikhonov.gamma() == null && given.sigma() != null) {
            start = new Start.FromTikhonov(1 / given.sigma());
        }
        return new KalmanSettings(
                rank,
                prior,
                Objects.requireNonNullElse(given.sigma(), level),
                Objects.requireNonNullElse(given.length(), length),
                Objects.requireNonNullElse(given.modelNoise(), 0.2 * level),
                Objects.requireNonNullElse(given.noise(), 0.05 * excerpt.signal()),
                Objects.requireNonNullElse(given.nonnegative(), false),
                Objects.requireNonNullElse(given.clipResult(), false),
                given.ridge(),
                start);
    }

    /** The settings to search. */
    private List<Knob> free(KalmanSettings settings, boolean withLength) {
        return Stream.of(Knob.values())
                .filter(knob -> switch (knob) {
                    case SIGMA -> given.sigma() == null;
                    case LENGTH -> withLength && given.length() == null && settings.prior() != Prior.POWER_LAW;
                    case MODEL_NOISE ->
                        given.modelNoise() == null && excerpt.frames().size() > 1;
                    case NOISE -> given.noise() == null && !scaleIsFree();
                })
                .toList();
    }

    /** With no deviation given, their common factor has a closed form and needs no search. */
    private boolean scaleIsFree() {
        return given.sigma() == null && given.modelNoise() == null && given.noise() == null;
    }

    private Trial fit(KalmanSettings from, boolean withLength, Minimum.Effort effort) {
        List<Knob> knobs = free(from, withLength);
        List<Trial> trials = new ArrayList<>();
        Minimum.search(
                point -> {
                    Trial trial = score(
                            scaled(from, knob -> knobs.contains(knob) ? Math.exp(point[knobs.indexOf(knob)]) : 1));
                    trials.add(trial);
                    return trial.cost;
                },
                new double[knobs.size()],
                effort);
        return Collections.min(trials, Comparator.comparingDouble(Trial::cost));
    }

    private Trial score(KalmanSettings settings) {
        try {
            Fit fit = likelihood.of(settings, () -> progress.update("Choosing settings", fraction));
            double scale = scaleIsFree() ? fit.bestScale() : 1;
            if (fit.misfit() >= 0) {
                return new Trial(scaled(settings, knob -> knob == Knob.LENGTH ? 1 : Math.sqrt(scale)), fit.cost(scale));
            }
        } catch (NotPositiveDefiniteException lost) {
            // Settings that rounding defeats count as the worst.
        }
        return new Trial(settings, 1e30);
    }

    /** Decides whether to clip, and rounds what was chosen. */
    private KalmanSettings finish(Trial plain) {
        KalmanSettings best = plain.settings;
        if (given.nonnegative() == null) {
            Trial clipped = score(best.clipping());
            best = clipped.cost < plain.cost - CLIP_GAIN ? clipped.settings : best;
        }
        return new KalmanSettings(
                best.rank(),
                best.prior(),
                Objects.requireNonNullElse(given.sigma(), Numbers.rounded(best.sigma())),
                Objects.requireNonNullElse(given.length(), Numbers.rounded(best.length())),
                Objects.requireNonNullElse(given.modelNoise(), Numbers.rounded(best.modelNoise())),
                Objects.requireNonNullElse(given.noise(), Numbers.rounded(best.noise())),
                best.nonnegative(),
                Objects.requireNonNullElse(
                        given.clipResult(), given.nonnegative() == null && !excerpt.isSigned(best.noise())),
                best.ridge(),
                best.start());
    }

    private static KalmanSettings scaled(KalmanSettings from, ToDoubleFunction<Knob> factor) {
        return new KalmanSettings(
                from.rank(),
                from.prior(),
                from.sigma() * factor.applyAsDouble(Knob.SIGMA),
                from.length() * factor.applyAsDouble(Knob.LENGTH),
                from.modelNoise() * factor.applyAsDouble(Knob.MODEL_NOISE),
                from.noise() * factor.applyAsDouble(Knob.NOISE),
                from.nonnegative(),
                from.clipResult(),
                from.ridge(),
                from.start());
    }
}
