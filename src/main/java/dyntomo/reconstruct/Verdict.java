package dyntomo.reconstruct;

/**
 * How well a result predicts views that it never saw, beside what could be hoped for.
 *
 * @param error on those views, as a share of them
 * @param noise the share of them that is noise, which nothing can predict
 * @param oneSided the share of the result that depends on the side from which each moment was seen
 */
public record Verdict(double error, double noise, double oneSided) {
    /** The true error is about one and a half times that share, so from here on it is twice that of a sound movie. */
    private static final double ONE_SIDED = 0.05;

    /** Square pixels miss even a perfect scan by about this share. */
    private static final double PIXELS = 0.01;

    /** How many times the error is that of the noise and the pixels together. */
    double excess() {
        return error / Math.hypot(noise, PIXELS);
    }

    boolean isOneSided() {
        return oneSided > ONE_SIDED;
    }

    /** One sentence on what the two figures mean for this scan. */
    public String sentence() {
        if (isOneSided() && excess() < 4) {
            return "Views that were left out are predicted, but they see each change from the same side as the "
                    + "rest, so what stands still is sure and what moves is not.";
        }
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
