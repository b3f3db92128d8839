package dyntomo.motion;

/** A linear measure of the change from one frame to the next, and its transpose. */
public interface FrameDifference {
    /** Each pixel against itself. */
    FrameDifference STILL = new FrameDifference() {
        @Override
        public void apply(float[] before, float[] after, float[] change) {
            for (int i = 0; i < change.length; i++) {
                change[i] = after[i] - before[i];
            }
        }

        @Override
        public void addTransposed(float[] change, int side, float[] sum) {
            float sign = side;
            for (int i = 0; i < sum.length; i++) {
                sum[i] += sign * change[i];
            }
        }
    };

    /** Overwrites the change. */
    void apply(float[] before, float[] after, float[] change);

    /** Adds the transpose's part for the frame after (side 1) or before (side -1) to a sum. */
    void addTransposed(float[] change, int side, float[] sum);
}
