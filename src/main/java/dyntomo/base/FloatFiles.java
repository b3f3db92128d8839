package dyntomo.base;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.stream.IntStream;

/** Runs of big-endian floats in a file. Any number of threads may share a channel. */
public final class FloatFiles {
    /** Java keeps a native buffer of each transfer's size for each thread, so transfers are small. */
    private static final int FLOATS_AT_ONCE = 1 << 16;

    private FloatFiles() {}

    /** Reads so many floats from a position in bytes. */
    public static float[] read(FileChannel file, long position, int count) throws IOException {
        float[] values = new float[count];
        for (int done = 0; done < count; done += FLOATS_AT_ONCE) {
            int length = Math.min(FLOATS_AT_ONCE, count - done);
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * length);
            while (bytes.hasRemaining()) {
                if (file.read(bytes, position + (long) Float.BYTES * done + bytes.position()) < 0) {
                    throw new IOException("it is cut short");
                }
            }
            bytes.flip().asFloatBuffer().get(values, done, length);
        }
        return values;
    }

    /** Writes floats at a position in bytes. */
    public static void write(FileChannel file, long position, float[] values) throws IOException {
        long at = position;
        for (byte[] run : bytes(values)) {
            ByteBuffer bytes = ByteBuffer.wrap(run);
            while (bytes.hasRemaining()) {
                at += file.write(bytes, at);
            }
        }
    }

    /** The bytes of floats, in short runs that are made as they are asked for. */
    public static Iterable<byte[]> bytes(float[] values) {
        return () -> IntStream.range(0, Numbers.partsOf(values.length, FLOATS_AT_ONCE))
                .mapToObj(run -> {
                    int length = Math.min(FLOATS_AT_ONCE, values.length - run * FLOATS_AT_ONCE);
                    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * length);
                    bytes.asFloatBuffer().put(values, run * FLOATS_AT_ONCE, length);
                    return bytes.array();
                })
                .iterator();
    }
}
