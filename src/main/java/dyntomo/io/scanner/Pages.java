package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Require;
import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import dyntomo.io.PictureFile;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The pages of several files of pictures, one after another. A file is opened again when its pages are read. */
final class Pages {
    private final List<Path> files;
    private final Progress progress;
    private final Shape first;
    /** The pages before each file, and after the last, all of them. */
    private final int[] starts;

    private int opened = -1;
    private Hyperstack planes;

    Pages(List<Path> files, Progress progress) {
        this.files = files;
        this.progress = progress;
        planes = PictureFile.open(files.get(0)).planes();
        first = planes.shape();
        starts = new int[files.size() + 1];
        // Files of one length have as many pages, which saves opening thousands. Reading them checks it.
        Map<Long, Integer> pagesByLength = new HashMap<>();
        for (int index = 0; index < files.size(); index++) {
            progress.update("Listing the files", 0);
            Path file = files.get(index);
            int pages = Folders.name(file).toLowerCase(Locale.ROOT).endsWith(".png")
                    ? 1
                    : pagesByLength.computeIfAbsent(
                            file.toFile().length(), length -> open(file).shape().planes());
            Require.within("the number of pictures", (long) starts[index] + pages, 1, Shape.MOST_PLANES);
            starts[index + 1] = starts[index] + pages;
        }
    }

    /** The pages of some files as pictures of the detector, if there are any. */
    static Optional<Pictures> pictures(List<Path> files, Layout layout, Progress progress) {
        return files.isEmpty()
                ? Optional.empty()
                : Optional.of(Pictures.of(new Pages(files, progress).joined(), layout));
    }

    int count() {
        return starts[files.size()];
    }

    /** Whether each file could be a frame: there are several, of equally many pages. */
    boolean couldBeFrames() {
        return files.size() > 1
                && first.planes() > 1
                && IntStream.range(0, starts.length).allMatch(file -> starts[file] == (long) file * first.planes());
    }

    int inFirstFile() {
        return first.planes();
    }

    /** All pages along Z. */
    Hyperstack joined() {
        return Hyperstack.of(new Shape(first.width(), first.height(), count(), 1), this::page);
    }

    /** Each file's pages along Z, and the files along T. */
    Hyperstack framed() {
        return Hyperstack.of(new Shape(first.width(), first.height(), first.planes(), files.size()), this::page);
    }

    private synchronized float[] page(int index) {
        int found = Arrays.binarySearch(starts, index);
        int file = found >= 0 ? found : -found - 2;
        if (file != opened) {
            planes = open(files.get(file));
            if (planes.shape().planes() != starts[file + 1] - starts[file]) {
                throw misfit(files.get(file), planes.shape());
            }
            opened = file;
        }
        return planes.plane(index - starts[file]);
    }

    private Hyperstack open(Path file) {
        PictureFile pictures = PictureFile.open(file);
        if (file.equals(files.get(0))) {
            pictures.warnings().forEach(progress::warn);
        }
        Shape shape = pictures.planes().shape();
        if (shape.width() != first.width() || shape.height() != first.height()) {
            throw misfit(file, shape);
        }
        return pictures.planes();
    }

    private BadInputException misfit(Path file, Shape shape) {
        return new BadInputException(InputFiles.describe(file) + " is " + shape + ", but the first file is " + first
                + ". Move it out of the folder.");
    }
}
