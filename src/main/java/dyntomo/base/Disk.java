package dyntomo.base;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;

/** Refuses work that a disk cannot hold, and words the disk's failures. */
public final class Disk {
    private static final double MEGABYTE = 1 << 20;

    private Disk() {}

    /** Fails if the disk of a folder has fewer bytes free. A disk that does not tell is taken to have room. */
    public static void requireRoom(Path folder, double bytes) throws IOException {
        File disk = folder.toFile();
        long free = disk.getUsableSpace();
        if (bytes > free && disk.getTotalSpace() > 0) {
            throw new IOException("it needs " + (long) Math.ceil(bytes / MEGABYTE) + " MB, and the disk has "
                    + (long) (free / MEGABYTE) + " MB free");
        }
    }

    /** The cause of a failure, without the name of the file. */
    public static String reason(IOException failure) {
        if (failure instanceof FileSystemException system) {
            return system instanceof AccessDeniedException
                    ? "permission denied"
                    : Objects.requireNonNullElse(system.getReason(), "it is gone");
        }
        return String.valueOf(failure.getMessage());
    }
}
