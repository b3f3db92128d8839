package dyntomo.io.scanner;

import dyntomo.base.Memory;
import dyntomo.io.InputFiles;
import dyntomo.io.tree.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.DocumentEntry;
import org.apache.poi.poifs.filesystem.Entry;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** The streams of an OLE compound file, by paths that ignore letter case. Only this class knows Apache POI. */
final class CompoundFile implements AutoCloseable {
    private final Path path;
    private final long length;
    private final POIFSFileSystem streams;

    CompoundFile(Path path) {
        this.path = path;
        length = InputFiles.size(path);
        streams = guarded(() -> {
            FileChannel channel = FileChannel.open(path);
            try {
                return new POIFSFileSystem(channel, true, true);
            } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
                channel.close();
                throw failure;
            }
        });
    }

    Path path() {
        return path;
    }

    /** The bytes in a stream, if the file has it. */
    Optional<Integer> size(String name) {
        return guarded(() -> find(name).map(DocumentEntry::getSize));
    }

    /** All of a stream, with the lowest byte of a number first. */
    synchronized Optional<ByteBuffer> bytes(String name) {
        return guarded(() -> {
            Optional<DocumentEntry> found = find(name);
            if (found.isEmpty()) {
                return Optional.empty();
            }
            int size = found.get().getSize();
            if (size < 0 || size > length) {
                throw Limits.cutShort(path);
            }
            Memory.require(size, "the size of the pictures");
            byte[] bytes = new byte[size];
            try (InputStream stream = streams.getRoot().createDocumentInputStream(found.get())) {
                if (stream.readNBytes(bytes, 0, size) < size) {
                    throw Limits.cutShort(path);
                }
            }
            return Optional.of(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        });
    }

    private Optional<DocumentEntry> find(String name) throws IOException {
        Entry entry = streams.getRoot();
        for (String part : name.split("/", -1)) {
            if (!(entry instanceof DirectoryNode folder) || !folder.hasEntryCaseInsensitive(part)) {
                return Optional.empty();
            }
            entry = folder.getEntryCaseInsensitive(part);
        }
        return entry instanceof DocumentEntry stream ? Optional.of(stream) : Optional.empty();
    }

    private <T> T guarded(Limits.Reading<T> reading) {
        return Limits.guarded(path, " is cut short or damaged", "Copy it from the scanner again.", reading);
    }

    @Override
    public void close() {
        guarded(() -> {
            streams.close();
            return path;
        });
    }
}
