package dyntomo.io;

import dyntomo.base.BadInputException;
import java.io.File;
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
        file = temporary();
    }

    /** Refuses to start on more bytes than the folder of temporary files can take. */
    public static void requireRoom(double bytes) {
        if (bytes > new File(System.getProperty("java.io.tmpdir")).getUsableSpace()) {
            throw refusal(new IOException("it needs " + (long) Math.ceil(bytes / (1 << 20)) + " MB"));
        }
    }

    /** A buffer that lies in a temporary file, and not on the heap. */
    public static ByteBuffer buffer(int bytes) {
        requireRoom(bytes);
        try (FileChannel channel = temporary()) {
            return channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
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

    /** The file goes when the channel is closed or collected, or the process ends. */
    private static FileChannel temporary() {
        try {
            return FileChannel.open(
                    Files.createTempFile("dyntomo-", ".raw"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException failure) {
            throw refusal(failure);
        }
    }

    private static BadInputException refusal(IOException failure) {
        return new BadInputException(
                "A temporary file failed (" + InputFiles.reason(failure) + "). Free some space, or name another folder "
                        + "with -Djava.io.tmpdir.",
                failure);
    }
}
