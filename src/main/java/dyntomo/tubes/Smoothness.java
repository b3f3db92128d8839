package dyntomo.tubes;

import dyntomo.base.Numbers;
import dyntomo.linalg.Minimum;
import dyntomo.linalg.Vectors;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * The state model along Z: each parameter has a slope, which fades slowly and takes a random step in every slice.
 *
 * @param bend the standard deviation of that step for x and y, in bins
 * @param taper the same for the radius
 * @param twist the same for the ellipse's parameters
 * @param fade the same for the logarithm of the density
 */
record Smoothness(double bend, double taper, double twist, double fade) {
    /** A step that leaves a parameter all but constant. */
    private static final double EVEN = 3e-5;

    /** Where learning starts. */
    static final Smoothness USUAL = new Smoothness(0.1, 0.02);

    /** The share of a slope that is left after a slice. */
    static final double PERSISTENCE = 0.94;

    /**
     * A radius changes mostly at a few narrowings. The likeliest taper is that of the whole tube, and would flatten
     * them while claiming to know them well.
     */
    private static final double NARROWING_ALLOWANCE = 1.5;

    /** The twists and fades that are tried. */
    private static final double[] STEPS = {EVEN, 5e-4, 1.5e-3, 4e-3, 0.012, 0.035};

    /** The log odds against a shape or a density that changes along a tube. */
    private static final double CHANGE_COST = 2;

    /** An even density, and an ellipse whose parameters take the taper over a typical radius. */
    Smoothness(double bend, double taper) {
        this(bend, taper, taper / 5, EVEN);
    }

    /** The step of one of so many parameters. */
    double step(int parameter, int count) {
        if (parameter < Section.CIRCLE) {
            return parameter < 2 ? bend : taper;
        }
        return Section.hasDensity(count) && parameter == count - 1 ? fade : twist;
    }

    double logLikelihood(List<List<Evidence>> tubes) {
        return tubes.stream()
                .mapToDouble(slices -> new TrackSmoother(this, slices).logLikelihood())
                .sum();
    }

    /** As {@link #learned}, with a twist and a fade of their own where the sections have those parameters. */
    Smoothness learnedApart(List<List<Evidence>> tubes) {
        Section sample = new Section(tubes.get(0).get(0).about());
        Smoothness twisted = sample.isEllipse() ? withLikeliestTwist(tubes) : this;
        Smoothness faded = Section.hasDensity(sample.parameters().length)
                ? likeliest(step -> new Smoothness(bend, taper, twisted.twist, step), tubes)
                : twisted;
        return learned(tubes, (bent, tapered) -> new Smoothness(bent, tapered, faded.twist, faded.fade));
    }

    Smoothness withLikeliestTwist(List<List<Evidence>> tubes) {
        return likeliest(step -> new Smoothness(bend, taper, step, fade), tubes);
    }

    private static Smoothness likeliest(DoubleFunction<Smoothness> with, List<List<Evidence>> tubes) {
        double[] scores =
                Vectors.map(STEPS, step -> with.apply(step).logLikelihood(tubes) - (step > EVEN ? CHANGE_COST : 0));
        return with.apply(STEPS[Vectors.indexOfLargest(scores)]);
    }

    /** The likeliest smoothness of some tubes, given the evidence of their slices. */
    Smoothness learned(List<List<Evidence>> tubes) {
        return learned(tubes, Smoothness::new);
    }

    private Smoothness learned(List<List<Evidence>> tubes, BiFunction<Double, Double, Smoothness> with) {
        Function<double[], Smoothness> at = point -> with.apply(
                Numbers.clamp(bend * Math.exp(point[0]), 1e-3, 3), Numbers.clamp(taper * Math.exp(point[1]), 1e-3, 1));
        Smoothness likeliest = at.apply(Minimum.search(
                        point -> {
                            Smoothness trial = at.apply(point);
                            // A wide prior keeps one short or faint tube from being taken as perfectly straight.
                            double stray =
                                    Math.hypot(Math.log(trial.bend / USUAL.bend), Math.log(trial.taper / USUAL.taper));
                            return stray * stray / 2 - trial.logLikelihood(tubes);
                        },
                        new double[2],
                        new Minimum.Effort(0.5, 0.15, 3, 14))
                .point());
        return with.apply(likeliest.bend, NARROWING_ALLOWANCE * likeliest.taper);
    }
}
