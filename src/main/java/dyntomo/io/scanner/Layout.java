package dyntomo.io.scanner;

/** What runs along the axes of an image or array that does not say so itself. */
public enum Layout {
    /** X is the bin and Y the view. */
    SINOGRAMS,
    /** X is the bin, Y the detector row, and each plane a view. */
    PROJECTIONS,
    /** X is the view and Y the bin. */
    TRANSPOSED,
    /** Projections whose rotation axis lies along their rows: X is the detector row, and Y the bin. */
    SIDEWAYS;

    /** Whether each plane is a picture of the detector. */
    boolean isPictures() {
        return this == PROJECTIONS || this == SIDEWAYS;
    }
}
