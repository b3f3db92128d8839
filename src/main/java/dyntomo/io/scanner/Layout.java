package dyntomo.io.scanner;

/** What runs along the axes of an image or array that does not say so itself. */
public enum Layout {
    /** X is the bin and Y the view. */
    SINOGRAMS,
    /** X is the bin, Y the detector row, and each plane a view. */
    PROJECTIONS,
    /** X is the view and Y the bin. */
    TRANSPOSED
}
