package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.io.InputFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** How much a file may hold or claim, and the refusals of one that is past that or damaged. */
public final class Limits {
    public static final long LARGEST_FILE = 1L << 42;
    public static final long MOST_VALUES = 1L << 40;
    public static final int LONGEST_AXIS = 1 << 30;
    public static final int MOST_LINKS = 16;
    public static final int DEEPEST_GROUP = 32;
    public static final int MOST_ENTRIES = 100_000;
    static final int MOST_PIECES = 1_000_000;
    static final int LONGEST_TEXT = 4096;
    /** The values that an array may claim beyond what its file holds: a few large pictures that were never written. */
    static final long MOST_UNWRITTEN = 1L << 27;
    /** Deflate packs at most 1032 bytes into one, and the other filters fewer. */
    public static final int BEST_COMPRESSION = 1100;

    /** A call into a file format's library. */
    @FunctionalInterface
    public interface Reading<T> {
        T read() throws IOException;
    }

    private Limits() {}

    /** Turns whatever a library makes of a damaged file into a refusal. */
    public static <T> T guarded(Path file, Reading<T> reading) {
        return guarded(
                file,
                " is damaged, or uses a feature that cannot be read",
                "Copy it again, or save it with plain arrays.",
                reading);
    }

    /** The same, with a format's own words for the cause and the fix. */
    public static <T> T guarded(Path file, String finding, String fix, Reading<T> reading) {
        try {
            return reading.read();
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            Throwable cause = failure;
            while (!(cause instanceof BadInputException) && cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (cause instanceof BadInputException refusal) {
                throw refusal;
            }
            String name = InputFiles.describe(file);
            if (cause instanceof OutOfMemoryError) {
                throw new BadInputException(
                        name + " claims more than fits in memory. If it is not damaged, " + Memory.MORE + ".", failure);
            }
            String reason = cause.getMessage() == null ? "" : " (" + BadInputException.quote(cause.getMessage()) + ")";
            throw new BadInputException(name + finding + reason + ". " + fix, failure);
        }
    }

    /** The result, unless it is refused. */
    public static <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (BadInputException refusal) {
            return Optional.empty();
        }
    }

    /** A finding for {@link #guarded}, which names the file. */
    static RuntimeException unsound(String finding) {
        return new IllegalArgumentException(finding);
    }

    static void requireSound(boolean sound, String finding) {
        if (!sound) {
            throw unsound(finding);
        }
    }

    /** A scan may have lost some images, but a large array that lacks most of its values is not what it claims. */
    static void requireHeld(Path file, long claimed, double held) {
        if (claimed > 2 * held + MOST_UNWRITTEN) {
            throw cutShort(file);
        }
    }

    static BadInputException tooManyEntries(Path file) {
        return past(InputFiles.describe(file), MOST_ENTRIES + " entries in " + DEEPEST_GROUP + " levels");
    }

    static BadInputException lacks(String path, String name) {
        return new BadInputException(
                "The file lacks " + BadInputException.quote(path + "/" + name) + ". Save it again, with that field.");
    }

    public static BadInputException cutShort(Path file) {
        return new BadInputException(
                InputFiles.describe(file) + " is cut short: it holds less than it claims. Copy or save it again.");
    }

    public static BadInputException past(String what, String limit) {
        return new BadInputException(
                what + " is past the limit of " + limit + ". Save the scan, or a part of it, in a file of its own.");
    }

    /** The lengths of an array's axes, which must be within the limits. */
    public static int[] extent(String path, long[] lengths) {
        double values = Arrays.stream(lengths).asDoubleStream().reduce(1, (product, length) -> product * length);
        if (values > MOST_VALUES || Arrays.stream(lengths).anyMatch(length -> length < 0 || length > LONGEST_AXIS)) {
            throw past("The array " + BadInputException.quote(path), "2^30 values along an axis and 2^40 in all");
        }
        return Arrays.stream(lengths).mapToInt(length -> (int) length).toArray();
    }
}
