package dyntomo.segment;

/** How the dense parts of an image are found. */
public enum SegmentMethod {
    DENSITY_PEAKS,
    MULTI_OTSU
}
