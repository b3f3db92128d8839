package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import dyntomo.io.PictureFile;
import dyntomo.scan.Detector;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The numbered TIFFs that a scanner's settings name, a view each. A file is opened only when its values are wanted.
 *
 * @param files those that there are, by their numbers
 * @param first the number of the first view
 */
record PictureSeries(Path folder, String prefix, NavigableMap<Integer, Path> files, int first, int count) {
    private static final String TIFF = "(?is)[^.].*\\.tiff?";

    /** The pixels of the detector. */
    record Size(int bins, int rows) {
        double middleBin() {
            return (bins - 1) / 2.0;
        }

        double middleRow() {
            return (rows - 1) / 2.0;
        }

        Size onItsSide() {
            return new Size(/* bins= */ rows, /* rows= */ bins);
        }

        @Override
        public String toString() {
            return bins + " x " + rows;
        }
    }

    /** The files of the flats and of the darks. */
    record Fields(List<Path> flats, List<Path> darks) {
        static final Fields NONE = new Fields(List.of(), List.of());
    }

    /**
     * Finds so many views under the first of some prefixes that has any, or else as the one series of that length.
     *
     * @param usualFirst the number, 0 or 1, at which the maker starts
     */
    static PictureSeries find(Path folder, List<String> prefixes, int usualFirst, int count, Notes notes) {
        List<Path> tiffs = Folders.list(folder, TIFF);
        NavigableMap<Integer, Path> files = prefixes.stream()
                .map(prefix -> numbered(tiffs, prefix))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElseGet(() -> renamed(folder, tiffs, count, notes));
        int first = IntStream.of(0, 1)
                .filter(start -> files.subMap(start, start + count).size() == count)
                .findFirst()
                .orElse(files.containsKey(0) ? 0 : usualFirst);
        // Scanners end with a picture that repeats the first.
        int spare = files.tailMap(first + count, false).size();
        notes.warnIf(
                spare > 0,
                "The settings count " + count + " views, so " + (spare + 1) + " pictures with later numbers are left "
                        + "out. Check that the settings are this scan's.");
        return new PictureSeries(folder, prefixes.get(0), files, first, count);
    }

    /** The TIFFs of a folder whose names are a prefix and a number. */
    static List<Path> all(Path folder, String prefix) {
        return List.copyOf(numbered(Folders.list(folder, TIFF), prefix).values());
    }

    private static NavigableMap<Integer, Path> numbered(List<Path> tiffs, String prefix) {
        Pattern name = Pattern.compile(Pattern.quote(plain(prefix)) + "[-_ ]?([0-9]{1,9})\\.tiff?");
        NavigableMap<Integer, Path> files = new TreeMap<>();
        for (Path file : tiffs) {
            Matcher match = name.matcher(plain(Folders.name(file)));
            Path twin = match.matches() ? files.put(Integer.valueOf(match.group(1)), file) : null;
            if (twin != null) {
                throw new BadInputException(InputFiles.describe(file) + " has the same number as "
                        + BadInputException.quote(Folders.name(twin)) + ". Move one of them out of the folder.");
            }
        }
        return files;
    }

    private static String plain(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    private static NavigableMap<Integer, Path> renamed(Path folder, List<Path> tiffs, int count, Notes notes) {
        List<Series> fitting = Series.of(folder, tiffs).stream()
                .filter(series -> series.size() > 1 && (series.size() == count || series.size() == count + 1))
                .toList();
        if (fitting.size() != 1) {
            return new TreeMap<>();
        }
        String prefix = fitting.get(0).paths().stream()
                .map(Folders::name)
                .reduce((shared, name) ->
                        shared.substring(0, Arrays.mismatch(shared.toCharArray(), (name + "/").toCharArray())))
                .orElseThrow();
        notes.assume("No picture has the name that the settings give, so the one series of their length is taken.");
        return numbered(fitting.get(0).paths(), prefix);
    }

    /** The views that there are. */
    List<Path> present() {
        return List.copyOf(files.subMap(first, first + count).values());
    }

    /** The size that two keys state, or else that of the pictures. */
    Size size(SettingsFile.Section section, String bins, String rows) {
        return (section.text(bins).isEmpty() || section.text(rows).isEmpty()) && !files.isEmpty()
                ? sizeOf(PictureFile.open(files.firstEntry().getValue()).planes())
                : new Size(section.count(bins, Detector.MOST_BINS), section.count(rows, Detector.MOST_BINS));
    }

    Pictures pictures(Size size, Layout layout, Progress progress) {
        Size stored = layout == Layout.SIDEWAYS ? size.onItsSide() : size;
        Hyperstack planes = Hyperstack.of(
                new Shape(stored.bins, stored.rows, count, 1),
                view -> open(Objects.requireNonNull(files.get(first + view)), stored, Progress.NONE)
                        .plane(0));
        return Pictures.of(planes, layout).withFault(fault(stored, progress));
    }

    private Optional<String> fault(Size stored, Progress progress) {
        List<Path> present = present();
        if (present.isEmpty()) {
            return Optional.of(InputFiles.describe(folder) + " has none of the " + count + " pictures, whose names are "
                    + BadInputException.quote(prefix) + ", a number and .tif. Copy them there.");
        }
        if (present.size() < count) {
            List<String> absent = IntStream.range(first, first + count)
                    .filter(number -> !files.containsKey(number))
                    .mapToObj(Integer::toString)
                    .toList();
            return Optional.of(InputFiles.describe(folder) + " lacks " + absent.size() + " of the " + count
                    + " pictures: number " + Request.listing(absent, 5) + ". Copy them there. If the scan was stopped "
                    + "early, import its pictures from a folder of their own, with angles and the geometry keys.");
        }
        try {
            open(present.get(0), stored, progress);
            return Optional.empty();
        } catch (BadInputException unfit) {
            return Optional.of(String.valueOf(unfit.getMessage()));
        }
    }

    private static Hyperstack open(Path file, Size stored, Progress progress) {
        PictureFile picture = PictureFile.open(file);
        picture.warnings().forEach(progress::warn);
        Hyperstack planes = picture.planes();
        Size size = sizeOf(planes);
        if (planes.shape().planes() > 1) {
            throw new BadInputException(InputFiles.describe(file) + " has "
                    + planes.shape().planes() + " pages, but should be one view. Copy it from the scanner again.");
        }
        if (!size.equals(stored)) {
            throw new BadInputException(InputFiles.describe(file) + " has " + size + " pixels, but the settings say "
                    + stored + ". "
                    + (size.equals(stored.onItsSide())
                            ? "Give layout=sideways if the pictures lie on their side, and not otherwise."
                            : "Use the pictures as the scanner wrote them; import can bin and crop them."));
        }
        return planes;
    }

    private static Size sizeOf(Hyperstack picture) {
        return new Size(picture.shape().width(), picture.shape().height());
    }
}
