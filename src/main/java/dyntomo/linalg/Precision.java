package dyntomo.linalg;

/** How exactly a product must be computed. The matrices hold doubles either way. */
public enum Precision {
    DOUBLE,
    /**
     * The factors and their product may be rounded to floats, which is about twice as fast. The caller sees to it that
     * they lie well within the range of floats.
     */
    SINGLE
}
