package dyntomo.io;

import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/** The CRC-32C of each plane of an image, by which a reader of a few planes knows that they are still the same. */
record PlaneChecksums(Shape shape, int[] checksums) {
    private static final int FLOATS_AT_ONCE = 1 << 12;

    /** All NaN count as one value, since processors and files differ in their bits. */
    static int of(float[] plane) {
        CRC32C sum = new CRC32C();
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * Math.min(FLOATS_AT_ONCE, plane.length));
        for (float value : plane) {
            if (!bytes.putInt(Float.floatToIntBits(value)).hasRemaining()) {
                sum.update(bytes.flip());
                bytes.clear();
            }
        }
        sum.update(bytes.flip());
        return (int) sum.getValue();
    }

    /** The same planes, each checked whenever it is read. */
    Hyperstack guarding(Hyperstack planes, Supplier<RuntimeException> mismatch) {
        if (!planes.shape().equals(shape)) {
            throw mismatch.get();
        }
        return Hyperstack.of(shape, index -> {
            float[] plane = planes.plane(index);
            if (of(plane) != checksums[index]) {
                throw mismatch.get();
            }
            return plane;
        });
    }

    void writeTo(DataOutput out) throws IOException {
        for (int length : List.of(shape.width(), shape.height(), shape.slices(), shape.frames())) {
            out.writeInt(length);
        }
        for (int checksum : checksums) {
            out.writeInt(checksum);
        }
    }

    static PlaneChecksums read(DataInput in) throws IOException {
        Shape shape = new Shape(in.readInt(), in.readInt(), in.readInt(), in.readInt());
        int[] checksums = new int[shape.planes()];
        for (int plane = 0; plane < checksums.length; plane++) {
            checksums[plane] = in.readInt();
        }
        return new PlaneChecksums(shape, checksums);
    }
}
