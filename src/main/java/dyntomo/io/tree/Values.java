package dyntomo.io.tree;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The numbers of a dataset, wherever they are kept. */
interface Values {
    /** Reads no value until a tile is asked for. */
    NumberArray array();

    /** Refuses values that cannot all be read, as far as that is known without reading any. */
    default void check() {}

    /** Makes numbers of stored bytes. */
    @FunctionalInterface
    interface Decoder {
        double[] decode(ByteBuffer bytes, int count);
    }

    static double[] missing(int count) {
        double[] values = new double[count];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}
