package dyntomo.base;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;

/** Planes in a temporary file, so that they take no memory. */
public final class Spool {
    private final int planeSize;
    private final FileChannel file;
    private final BitSet written = new BitSet();

    public Spool(int planeSize) {
        this.planeSize = planeSize;
        file = temporary();
    }

    /** Refuses to start on more bytes than the folder of temporary files can take. */
    public static void requireRoom(double bytes) {
        try {
            Disk.requireRoom(Path.of(System.getProperty("java.io.tmpdir")), bytes);
        } catch (IOException failure) {
            throw refusal(failure);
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

    /** The number of planes up to the last that was written. */
    public synchronized int count() {
        return written.length();
    }

    public synchronized void append(float[] plane) {
        set(count(), plane);
    }

    /** Different threads may set different planes. */
    public void set(int index, float[] plane) {
        try {
            FloatFiles.write(file, position(index), plane);
        } catch (IOException failure) {
            throw refusal(failure);
        }
        synchronized (this) {
            written.set(index);
        }
    }

    /** A new array, of zeros if the plane was never written. */
    public float[] plane(int index) {
        try {
            return isWritten(index) ? FloatFiles.read(file, position(index), planeSize) : new float[planeSize];
        } catch (IOException failure) {
            throw refusal(failure);
        }
    }

    private synchronized boolean isWritten(int index) {
        return written.get(index);
    }

    private long position(int index) {
        return (long) Float.BYTES * planeSize * index;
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
                "What does not fit in memory goes to a temporary file, which failed (" + Disk.reason(failure)
                        + "). Free some space, lower size, or name another folder with -Djava.io.tmpdir.",
                failure);
    }
}
