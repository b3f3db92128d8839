package dyntomo.solver;

import java.util.Arrays;

/**
 * The matrix K of a {@link Term}. It reads a few planes, and gives channels of equal length. It has no state, and is
 * safe for several threads.
 */
public interface LinearOperator {
    /** How many planes it reads. */
    int inputs();

    int channels();

    /** The entries in a channel. */
    int length();

    /** Overwrites the channels with K x. */
    void apply(float[][] planes, float[][] channels);

    /** Adds one input plane's part of K' y to a sum. */
    void addTransposed(float[][] channels, int input, float[] sum);

    /** The same onto zeros. */
    default void transposed(float[][] channels, int input, float[] plane) {
        Arrays.fill(plane, 0);
        addTransposed(channels, input, plane);
    }

    /** Whether one plane's part of K' y costs as much as all. The solver then asks for all at once. */
    default boolean isWide() {
        return false;
    }

    /** Overwrites every input plane with its part of K' y. */
    default void transposed(float[][] channels, float[][] planes) {
        for (int input = 0; input < planes.length; input++) {
            transposed(channels, input, planes[input]);
        }
    }

    /** Adds, for each pixel of an input plane, at least the sum of the magnitudes in its column. */
    void addColumnSums(int input, float[] sum);

    /** At least the sum of the magnitudes in a row, in any channel: for each entry, or one number for all. */
    float[] rowSums();
}
