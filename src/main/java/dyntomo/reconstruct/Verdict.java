package dyntomo.reconstruct;

/**
 * How well a result predicts views that it never saw, beside what could be hoped for.
 *
 * @param error on those views, as a share of them
 * @param noise the share of them that is noise, which nothing can predict
 */
public record Verdict(double error, double noise) {
    /** Square pixels miss even a perfect scan by about this share. */
    private static final double PIXELS = 0.01;

    /** How many times the error is that of the noise and the pixels together. */
    double excess() {
        return error / Math.hypot(noise, PIXELS);
    }

    /** One sentence on what the two figures mean for this scan. */
    public String sentence() {
        if (excess() < 1.6) {
            return "Views that were left out are predicted nearly as well as their noise allows, so the "
                    + "views support the result.";
        }
        return excess() < 4
                ? "Views that were left out are missed by somewhat more than their noise, so large features "
                        + "are sure and fine or quick ones less so."
                : "Views that were left out are missed by far more than their noise, so the views are too "
                        + "few for this motion or detail, or the geometry is wrong.";
    }
}
