package dyntomo.io;

import dyntomo.base.Progress;
import dyntomo.parts.Span;
import dyntomo.scan.Hyperstack;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.StandardOpenOption;

/**
 * The room for an image's planes in a hidden file that has its full length. Any machine that sees the file may write
 * some of them. The file's name is new for each run, and no writer makes it, so a late one cannot reach another run's.
 *
 * @param destination the name that the file gets when it is whole
 * @param offset where the first plane starts, in bytes
 */
public record PixelBlock(File draft, File destination, long offset, boolean littleEndian) implements Serializable {
    private static final int FLOATS_AT_ONCE = 1 << 16;

    /** Writes some planes through to the disk. Returns false if the file cannot be opened here. */
    public boolean write(Hyperstack planes, Span span, Progress progress) {
        int size = planes.shape().planeSize();
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * Math.min(size, FLOATS_AT_ONCE))
                .order(littleEndian ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        try (FileChannel file = FileChannel.open(draft.toPath(), StandardOpenOption.WRITE)) {
            file.position(offset + (long) Float.BYTES * size * span.from());
            for (int index = span.from(); index < span.to(); index++) {
                progress.update("Saving", (double) (index - span.from()) / span.length());
                float[] plane = planes.plane(index);
                for (int done = 0; done < size; done += FLOATS_AT_ONCE) {
                    int length = Math.min(FLOATS_AT_ONCE, size - done);
                    bytes.clear().limit(Float.BYTES * length).asFloatBuffer().put(plane, done, length);
                    while (bytes.hasRemaining()) {
                        file.write(bytes);
                    }
                }
            }
            file.force(false);
            return true;
        } catch (FileSystemException unopened) {
            return false;
        } catch (IOException failure) {
            throw OutputFiles.unwritable(destination.toPath(), failure);
        }
    }
}
