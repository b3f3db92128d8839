package dyntomo.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;

/** Room off the heap for one tile, as doubles or as floats. It belongs to one thread. */
final class Stage {
    private final DoubleBuffer doubles;
    private final FloatBuffer floats;
    private final DoublePointer doublePointer;
    private final FloatPointer floatPointer;
    private final float[] line = new float[Kernels.TILE];

    Stage(int capacity) {
        int cacheLine = 64;
        ByteBuffer bytes = ByteBuffer.allocateDirect(Double.BYTES * capacity + 2 * cacheLine)
                .alignedSlice(cacheLine)
                .order(ByteOrder.nativeOrder());
        doubles = bytes.asDoubleBuffer();
        floats = bytes.asFloatBuffer();
        doublePointer = new DoublePointer(doubles);
        floatPointer = new FloatPointer(floats);
    }

    DoublePointer doubles() {
        return doublePointer;
    }

    FloatPointer floats() {
        return floatPointer;
    }

    /** Copies a block in the order that it is stored, and returns its stride here. */
    int fill(Block block, Precision precision) {
        Block stored = block.isTransposed() ? block.transposed() : block;
        int width = stored.columns();
        for (int row = 0; row < stored.rows(); row++) {
            if (precision == Precision.DOUBLE) {
                doubles.put(row * width, stored.data(), stored.index(row, 0), width);
            } else {
                round(stored.data(), stored.index(row, 0), line, width);
                floats.put(row * width, line, 0, width);
            }
        }
        return width;
    }

    /** Copies the doubles here to a block that is not transposed. */
    void copyDoublesTo(Block block) {
        for (int row = 0; row < block.rows(); row++) {
            doubles.get(row * block.columns(), block.data(), block.index(row, 0), block.columns());
        }
    }

    /** Sets or adds the floats here to a product's result. */
    void storeFloats(Product product) {
        Block block = product.result();
        for (int row = 0; row < block.rows(); row++) {
            int start = block.index(row, 0);
            int width = product.symmetric() ? row + 1 : block.columns();
            floats.get(row * block.columns(), line, 0, width);
            if (!product.add()) {
                Arrays.fill(block.data(), start, start + width, 0);
            }
            add(line, block.data(), start, width);
        }
    }

    private static void round(double[] source, int start, float[] target, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = (float) source[start + i];
        }
    }

    private static void add(float[] source, double[] target, int start, int count) {
        for (int i = 0; i < count; i++) {
            target[start + i] += source[i];
        }
    }
}
