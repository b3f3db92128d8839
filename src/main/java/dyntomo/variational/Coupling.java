package dyntomo.variational;

/**
 * How the slices of a frame depend on each other.
 *
 * @param spacing their distance, in pixel widths
 */
public record Coupling(Kind kind, double spacing) {
    /** Each slice on its own. */
    public static final Coupling NONE = new Coupling(Kind.NONE, 1);

    /** Slices that are closer than this count as this far apart, since the iteration slows in proportion. */
    private static final double CLOSEST = 0.25;

    /** What joins the slices. */
    public enum Kind {
        NONE,
        /** An l1 penalty from each to the next. Motion stays within a slice. */
        TIED,
        /** They are one volume, for the total variation and for the motion. */
        VOLUME
    }

    /** What a step to the next slice counts for in the gradient. */
    public float deeper() {
        return kind == Kind.VOLUME ? (float) (1 / Math.max(CLOSEST, spacing)) : 0;
    }
}
