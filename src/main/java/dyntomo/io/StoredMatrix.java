package dyntomo.io;

import dyntomo.base.Memory;
import dyntomo.base.Require;
import dyntomo.scan.SystemMatrix;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** A system matrix as text, which an image's properties can hold. docs/scans.md has the layout. */
final class StoredMatrix {
    /** ImageJ counts the bytes of a TIFF's properties in an int, and takes two for a character. */
    private static final long MOST_ENTRIES = 80_000_000;

    private static final int BYTES_A_MATRIX = 200;

    private StoredMatrix() {}

    static String text(SystemMatrix matrix) {
        long entries = matrix.frames().stream()
                .mapToLong(frame -> (long) frame.pixels().length + frame.starts().length)
                .sum();
        Require.within("the number of entries in the system matrix", entries, 0, MOST_ENTRIES);
        Memory.require(32.0 * entries, "the size of the system matrix");
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(packed)))) {
            out.writeInt(matrix.size());
            out.writeInt(matrix.frames().size());
            for (SystemMatrix.Rows frame : matrix.frames()) {
                write(out, frame.starts());
                write(out, frame.pixels());
                write(
                        out,
                        IntStream.range(0, frame.weights().length)
                                .map(entry -> Float.floatToIntBits(frame.weights()[entry]))
                                .toArray());
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return Base64.getEncoder().encodeToString(packed.toByteArray());
    }

    static SystemMatrix parse(String text) {
        try (DataInputStream in = new DataInputStream(new InflaterInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(text))))) {
            int size = in.readInt();
            List<SystemMatrix.Rows> frames = new ArrayList<>();
            int count = in.readInt();
            // Empty matrices pack into next to nothing, so their number is checked by itself.
            Memory.require((double) BYTES_A_MATRIX * count, "the size of the system matrix");
            for (int left = count; left > 0; left--) {
                IntBuffer starts = list(in).asIntBuffer();
                IntBuffer pixels = list(in).asIntBuffer();
                FloatBuffer weights = list(in).asFloatBuffer();
                SystemMatrix.Rows frame = new SystemMatrix.Rows(
                        new int[starts.limit()], new int[pixels.limit()], new float[weights.limit()]);
                starts.get(frame.starts());
                pixels.get(frame.pixels());
                weights.get(frame.weights());
                frames.add(frame);
            }
            // Reading to the end checks the checksum.
            if (in.read() >= 0) {
                throw SystemMatrix.damaged();
            }
            return new SystemMatrix(size, frames);
        } catch (IOException | IllegalArgumentException damage) {
            throw SystemMatrix.damaged();
        }
    }

    private static void write(DataOutputStream out, int[] list) throws IOException {
        out.writeInt(list.length);
        for (int value : list) {
            out.writeInt(value);
        }
    }

    private static ByteBuffer list(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > MOST_ENTRIES) {
            throw SystemMatrix.damaged();
        }
        Memory.require(12.0 * length, "the size of the system matrix");
        return ByteBuffer.wrap(in.readNBytes(Integer.BYTES * length));
    }
}
