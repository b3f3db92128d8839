package dyntomo.motion;

/** A linear map M from one frame's image to a prediction of the next. Safe for several threads at once. */
public interface Motion {
    /** Nothing moves. */
    Motion NONE = new Motion() {
        @Override
        public double[] apply(double[] image) {
            return image.clone();
        }

        @Override
        public double[] applyTransposed(double[] image) {
            return image.clone();
        }
    };

    /** M x, as a new array. */
    double[] apply(double[] image);

    /** M' x, as a new array. */
    double[] applyTransposed(double[] image);
}
