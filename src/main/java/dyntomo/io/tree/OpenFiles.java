package dyntomo.io.tree;

import dyntomo.io.InputFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads bytes from any number of files, of which only the last few stay open. */
final class OpenFiles implements AutoCloseable {
    private static final int MOST_OPEN = 16;

    private final Map<Path, RandomAccessFile> open = new LinkedHashMap<>(MOST_OPEN, 1, true);
    private final Map<Path, Long> sizes = new HashMap<>();
    private boolean closed;

    synchronized long size(Path file) {
        return sizes.computeIfAbsent(file, InputFiles::size);
    }

    /** Bytes that must lie within the file, in a little-endian buffer. */
    synchronized ByteBuffer read(Path file, long position, long length) {
        if (closed) {
            throw new IllegalStateException(file + " was closed");
        }
        if (position < 0 || length < 0 || length > size(file) - position) {
            throw Limits.cutShort(file);
        }
        return Limits.guarded(file, () -> {
            byte[] bytes = new byte[Math.toIntExact(length)];
            RandomAccessFile handle = handle(file);
            handle.seek(position);
            handle.readFully(bytes);
            return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        });
    }

    private RandomAccessFile handle(Path file) throws IOException {
        RandomAccessFile handle = open.get(file);
        if (handle == null) {
            if (open.size() == MOST_OPEN) {
                closeOldest();
            }
            handle = new RandomAccessFile(file.toFile(), "r");
            open.put(file, handle);
        }
        return handle;
    }

    private void closeOldest() throws IOException {
        Iterator<RandomAccessFile> handles = open.values().iterator();
        RandomAccessFile oldest = handles.next();
        handles.remove();
        oldest.close();
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            while (!open.isEmpty()) {
                closeOldest();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
