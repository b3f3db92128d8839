package dyntomo.motion;

/** A method of optical flow. It is safe for several threads, and blind to the scale and offset of the values. */
public interface FlowEstimator {
    /**
     * The flow v at the pixels of the first image, so that after(p + v(p)) = before(p). Pixels that are not finite
     * count as unknown, and get their flow from their surroundings.
     */
    Flow between(float[] before, float[] after, int width);
}
