package dyntomo.prepare;

/**
 * What is to be mended in a scan.
 *
 * @param views whether spoilt views and stray hits are left out, and each view's level is taken off
 * @param deadBins whether dead, hot and stuck bins are left out
 */
public record Mending(boolean views, boolean deadBins, Rings rings) {
    /** What becomes of the offsets that the bins' gains add. */
    public enum Rings {
        LEAVE,
        /** They are left, with a warning if they are strong. */
        TELL,
        /** They are taken off where they are beyond doubt. */
        IF_CLEAR,
        REMOVE
    }

    boolean isIdle() {
        return !views && !deadBins && rings == Rings.LEAVE;
    }
}
