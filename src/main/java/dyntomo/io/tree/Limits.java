package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.io.InputFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** How much a file may hold or claim, and the refusals of one that is past that or damaged. */
public final class Limits {
    public static final long LARGEST_FILE = 1L << 42;
    public static final long MOST_VALUES = 1L << 40;
    public static final int LONGEST_AXIS = 1 << 30;
    public static final int MOST_LINKS = 16;
    public static final int DEEPEST_GROUP = 32;
    public static final int MOST_ENTRIES = 100_000;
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
            throw new BadInputException(
                    name + " is damaged, or uses a feature that cannot be read" + reason
                            + ". Copy it again, or save it with plain arrays.",
                    failure);
        }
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
