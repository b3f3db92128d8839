package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The TIFF files of a folder, in natural order: frame2 comes before frame10. */
public final class TiffFolder {
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    /** Orders file names by their text, and by the value of the numbers in it. */
    static final Comparator<Path> NATURAL_ORDER =
            Comparator.comparing(TiffFolder::padded).thenComparing(Comparator.naturalOrder());

    private TiffFolder() {}

    /** Hidden files are left out. */
    public static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> name(file).matches("(?is)[^.].*\\.tiff?"))
                    .map(file -> Map.entry(padded(file), file))
                    .sorted(Map.Entry.<String, Path>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
                    .map(Map.Entry::getValue)
                    .toList();
        } catch (IOException failure) {
            throw InputFiles.unreadable(folder, failure);
        }
    }

    /** The files as one hyperstack, read on demand. Single planes go along Z, and stacks along T. */
    public static Hyperstack planes(Path folder, Progress progress) {
        List<Path> files = list(folder);
        if (files.isEmpty()) {
            throw new BadInputException(InputFiles.describe(folder) + " holds no TIFF files. Check the folder.");
        }
        Hyperstack first = Images.planes(Tiffs.open(files.get(0)));
        Shape each = first.shape();
        IntStream.range(1, files.size())
                .filter(index -> gap(files.get(index - 1), files.get(index)) > 0)
                .findFirst()
                .ifPresent(index -> progress.warn(
                        "The files' numbers skip before " + BadInputException.quote(name(files.get(index)))
                                + ". If images were lost, leave out their angles too."));
        Shape whole = each.planes() == 1
                ? new Shape(each.width(), each.height(), files.size(), 1)
                : new Shape(each.width(), each.height(), each.planes(), files.size());
        AtomicReference<Map.Entry<Path, Hyperstack>> latest = new AtomicReference<>(Map.entry(files.get(0), first));
        return Hyperstack.of(whole, index -> {
            Path file = files.get(index / each.planes());
            Hyperstack planes = latest.updateAndGet(open ->
                            open.getKey().equals(file) ? open : Map.entry(file, Images.planes(Tiffs.open(file))))
                    .getValue();
            if (!planes.shape().equals(each)) {
                throw new BadInputException(InputFiles.describe(file) + " is " + planes.shape()
                        + ", but the first file is " + each + ". Move it out of the folder.");
            }
            return planes.plane(index % each.planes());
        });
    }

    /** How many numbers lie between those of two names that differ only in their last number. */
    static int gap(Path earlier, Path later) {
        Pattern numbered = Pattern.compile("(?s)(.*?)([0-9]+)([^0-9]*)");
        Matcher first = numbered.matcher(name(earlier));
        Matcher second = numbered.matcher(name(later));
        if (!first.matches() || !second.matches() || !first.group(1).equals(second.group(1))) {
            return 0;
        }
        BigInteger step = new BigInteger(second.group(2)).subtract(new BigInteger(first.group(2)));
        return step.bitLength() < Integer.SIZE - 1 ? Math.max(0, step.intValue() - 1) : Integer.MAX_VALUE;
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static String padded(Path file) {
        return DIGITS.matcher(name(file).toLowerCase(Locale.ROOT))
                .replaceAll(number -> "0".repeat(Math.max(0, 30 - number.group().length())) + number.group());
    }
}
