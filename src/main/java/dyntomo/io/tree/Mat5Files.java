package dyntomo.io.tree;

import dyntomo.base.Spool;
import dyntomo.io.InputFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/** Opens MATLAB 5 files. Their variables can only be unpacked whole, so large ones go to temporary files. */
final class Mat5Files implements TreeFile {
    static final int HEADER = 128;

    private static final int TAG = 8;
    private static final int MOST_ON_HEAP = 1 << 20;

    private final Path file;

    Mat5Files(Path file) {
        this.file = file;
    }

    @Override
    public Set<Path> files() {
        return Limits.guarded(file, () -> Set.of(file.toRealPath()));
    }

    @Override
    public void close() {
        // No file stays open.
    }

    /** The variables, as the fields of one structure. */
    @Override
    public Entry root() {
        return Limits.guarded(file, () -> {
            requireWhole(file);
            try (Source source =
                    Sources.wrapInputStream(new BufferedInputStream(Files.newInputStream(file)), 1 << 13)) {
                Struct variables = Mat5.newStruct();
                // The subsystem holds MATLAB's objects, which stay unread.
                Mat5.newReader(source)
                        .disableSubsystemProcessing()
                        .setBufferAllocator(new Buffers(file, Files.size(file)))
                        .readMat()
                        .getEntries()
                        .forEach(variable -> variables.set(variable.getName(), variable.getValue()));
                return new Mat5Entry(file, variables, "");
            }
        });
    }

    /** Steps from each variable's tag to the next, which must end where the file does. */
    private static void requireWhole(Path file) throws IOException {
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "r")) {
            bytes.seek(HEADER - 2);
            boolean littleEndian = bytes.read() == 'I';
            long position = HEADER;
            for (int count = 0; position + TAG <= bytes.length(); count++) {
                bytes.seek(position + Integer.BYTES);
                int length = littleEndian ? Integer.reverseBytes(bytes.readInt()) : bytes.readInt();
                if (length < 0 || count == Limits.MOST_ENTRIES) {
                    throw Limits.past(
                            InputFiles.describe(file), "2 GB a variable and " + Limits.MOST_ENTRIES + " variables");
                }
                position += TAG + (long) length;
            }
            if (position != bytes.length()) {
                throw Limits.cutShort(file);
            }
        }
    }

    private record Buffers(Path file, long fileSize) implements BufferAllocator {
        @Override
        public ByteBuffer allocate(int bytes) {
            if (bytes < 0 || bytes > Limits.BEST_COMPRESSION * fileSize) {
                throw Limits.cutShort(file);
            }
            return bytes <= MOST_ON_HEAP ? ByteBuffer.allocate(bytes) : Spool.buffer(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {
            // Both kinds of buffer go when they are collected.
        }
    }
}
