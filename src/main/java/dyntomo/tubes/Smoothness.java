package dyntomo.tubes;

import dyntomo.base.Numbers;
import dyntomo.linalg.Minimum;
import java.util.List;
import java.util.function.Function;

/**
 * The state model along Z: each parameter has a slope, which fades slowly and takes a random step in every slice.
 *
 * @param bend the standard deviation of that step for x and y, in bins
 * @param taper the same for the radius. The ellipse's parameters take it over a typical radius
 */
record Smoothness(double bend, double taper) {
    /** Where learning starts. */
    static final Smoothness USUAL = new Smoothness(0.1, 0.02);

    /** The share of a slope that is left after a slice. */
    static final double PERSISTENCE = 0.94;

    /**
     * A radius changes mostly at a few narrowings. The likeliest taper is that of the whole tube, and would flatten
     * them while claiming to know them well.
     */
    private static final double NARROWING_ALLOWANCE = 1.5;

    double step(int parameter) {
        return parameter < 2 ? bend : parameter == 2 ? taper : taper / 5;
    }

    /** The likeliest smoothness of some tubes, given the evidence of their slices. */
    Smoothness learned(List<List<Evidence>> tubes) {
        Function<double[], Smoothness> at = point -> new Smoothness(
                Numbers.clamp(bend * Math.exp(point[0]), 1e-3, 3), Numbers.clamp(taper * Math.exp(point[1]), 1e-3, 1));
        Smoothness likeliest = at.apply(Minimum.search(
                        point -> {
                            Smoothness trial = at.apply(point);
                            // A wide prior keeps one short or faint tube from being taken as perfectly straight.
                            double stray =
                                    Math.hypot(Math.log(trial.bend / USUAL.bend), Math.log(trial.taper / USUAL.taper));
                            return stray * stray / 2
                                    - tubes.stream()
                                            .mapToDouble(slices -> new TrackSmoother(trial, slices).logLikelihood())
                                            .sum();
                        },
                        new double[2],
                        new Minimum.Effort(0.5, 0.15, 3, 14))
                .point());
        return new Smoothness(likeliest.bend, NARROWING_ALLOWANCE * likeliest.taper);
    }
}
