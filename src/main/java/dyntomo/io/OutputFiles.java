package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Disk;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes files beside their destinations, and moves them into place only when all are whole. */
public final class OutputFiles implements AutoCloseable {
    private final Map<Path, Path> staged = new LinkedHashMap<>();

    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    /** Fills a new, hidden file in any order, or has other processes do so. */
    @FunctionalInterface
    interface Filling {
        void fill(Path draft, FileChannel channel) throws IOException;
    }

    /** Refuses a destination that cannot be written, before any work is spent on it. */
    public static void requireWritable(Path destination) {
        Path folder = destination.toAbsolutePath().getParent();
        String name = InputFiles.describe(destination);
        if (folder == null || (Files.exists(destination) && !Files.isRegularFile(destination))) {
            throw new BadInputException(name + " is a folder or a device. Give the name of a file to write.");
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException(
                    "The folder of " + name + " does not exist or cannot be written. Make it, or choose another.");
        }
    }

    /** Refuses to start on more bytes than a folder's disk has free. */
    public static void requireRoom(Path folder, double bytes) {
        try {
            Disk.requireRoom(folder, bytes);
        } catch (IOException failure) {
            throw new BadInputException(
                    "The result does not fit in " + InputFiles.describe(folder) + " (" + Disk.reason(failure)
                            + "). Free some space, lower size, or choose another folder.",
                    failure);
        }
    }

    /** Whether two names lead to one file, which need not exist yet. */
    public static boolean same(Path first, Path second) {
        try {
            return Files.isSameFile(first, second);
        } catch (IOException absent) {
            return first.toAbsolutePath()
                    .normalize()
                    .equals(second.toAbsolutePath().normalize());
        }
    }

    /** Writes one file, which appears whole or not at all. */
    static void write(Path destination, Content content) {
        try (OutputFiles files = new OutputFiles()) {
            files.stage(destination, content);
            files.commit();
        }
    }

    public void stage(Path destination, Content content) {
        stageInPlace(destination, (draft, channel) -> append(channel, content));
    }

    /** Writes from the channel's position on. */
    static void append(FileChannel channel, Content content) throws IOException {
        OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(stream);
        stream.flush();
    }

    void stageInPlace(Path destination, Filling filling) {
        Path temporary = HiddenFiles.draft(destination);
        staged.put(temporary, destination);
        try (FileChannel channel =
                FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            filling.fill(temporary, channel);
            channel.force(false);
        } catch (IOException failure) {
            throw unwritable(destination, failure);
        }
    }

    public void commit() {
        staged.forEach((temporary, destination) -> {
            try {
                Files.move(temporary, destination, StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException failure) {
                throw unwritable(destination, failure);
            }
        });
    }

    /** Removes what was not committed. */
    @Override
    public void close() {
        staged.keySet().forEach(temporary -> temporary.toFile().delete());
    }

    static BadInputException unwritable(Path destination, IOException failure) {
        return new BadInputException(
                InputFiles.describe(destination) + " could not be written (" + Disk.reason(failure)
                        + "). Free some space, or choose another folder.",
                failure);
    }
}
