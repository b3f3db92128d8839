package dyntomo.linalg;

/** A matrix that is known only by its products. Neither product changes its argument. */
public interface Operator {
    Operator IDENTITY = new Operator() {
        @Override
        public float[] apply(float[] vector) {
            return vector.clone();
        }

        @Override
        public float[] applyTransposed(float[] vector) {
            return vector.clone();
        }
    };

    /** A x, as a new array. */
    float[] apply(float[] vector);

    /** A' y, as a new array. */
    float[] applyTransposed(float[] vector);
}
