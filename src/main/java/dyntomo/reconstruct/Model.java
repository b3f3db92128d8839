package dyntomo.reconstruct;

/** How the object changes with time, from the simplest model to the richest. */
public enum Model {
    /** One image serves all frames. */
    STILL,
    /** One image, which a smooth deformation carries through time. */
    DEFORMATION,
    /** Free frames that are tied pixel to pixel, for fluid that enters pores or contrast that spreads. */
    IN_PLACE,
    /** Free frames that are tied along a fitted deformation, for a sample that deforms and cracks. */
    CRACKING,
    /** Free frames that are tied along the flow between them. */
    FLOW;

    public boolean moves() {
        return this != STILL && this != IN_PLACE;
    }

    boolean hasOneImage() {
        return this == STILL || this == DEFORMATION;
    }

    boolean hasKnots() {
        return this == DEFORMATION || this == CRACKING;
    }
}
