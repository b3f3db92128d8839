package dyntomo.io;

import dyntomo.base.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** Planes that are appended to a temporary file, so that a growing result takes no memory. */
public final class Spool {
    private final int planeSize;
    private final FileChannel file;
    private int count;

    public Spool(int planeSize) {
        this.planeSize = planeSize;
        try {
            // The file goes when the channel is collected, or the process ends.
            file = FileChannel.open(
                    Files.createTempFile("dyntomo-", ".raw"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException failure) {
            throw refusal(failure);
        }
    }

    public int count() {
        return count;
    }

    public void append(float[] plane) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * planeSize);
        bytes.asFloatBuffer().put(plane);
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes, (long) count * bytes.capacity() + bytes.position());
            }
        } catch (IOException failure) {
            throw refusal(failure);
        }
        count++;
    }

    public float[] plane(int index) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * planeSize);
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, (long) index * bytes.capacity() + bytes.position()) < 0) {
                    throw new IOException("it is cut short");
                }
            }
        } catch (IOException failure) {
            throw refusal(failure);
        }
        float[] plane = new float[planeSize];
        bytes.flip().asFloatBuffer().get(plane);
        return plane;
    }

    private static BadInputException refusal(IOException failure) {
        return new BadInputException(
                "A temporary file failed (" + InputFiles.reason(failure) + "). Free some space, or name another folder "
                        + "with -Djava.io.tmpdir.",
                failure);
    }
}
