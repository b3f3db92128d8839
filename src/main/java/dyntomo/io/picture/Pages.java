package dyntomo.io.picture;

import dyntomo.scan.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The planes of a TIFF in their stored order, all of one size and type. Only the directories' offsets are kept, as the
 * tables of strips of a long scan would fill the heap.
 *
 * @param directories the offset of each plane's directory, or only of the first if the planes are one run of bytes
 * @param run the first page of such a run
 */
record Pages(
        Directory.Header header,
        Page.Form form,
        List<Long> directories,
        @Nullable Page run,
        int count) {
    /** The offsets of all directories. */
    static List<Long> chain(FileBytes file, Directory.Header header) throws IOException {
        List<Long> offsets = new ArrayList<>();
        long room = file.length();
        long landmark = 0;
        for (long offset = header.first(); offset != 0; ) {
            Directory directory = new Directory(file, header, offset);
            // A program that was ready for one more page leaves an empty directory at the end.
            if (directory.isEmpty() && directory.end() == file.length() && !offsets.isEmpty()) {
                break;
            }
            room -= directory.end() - offset;
            if (room < 0 || offset == landmark) {
                throw PictureException.damaged("its directories form a loop");
            }
            offsets.add(offset);
            if (offsets.size() > Shape.MOST_PLANES) {
                throw PictureException.unsupported("more than 2^24 pages");
            }
            landmark = Integer.bitCount(offsets.size()) == 1 ? offset : landmark;
            offset = directory.next();
        }
        return offsets;
    }

    /** Leaves out thumbnails and masks. A page that is marked as one, but has the size of the others, stays. */
    static List<Long> withoutPreviews(FileBytes file, Directory.Header header, List<Long> chain) throws IOException {
        Directory full = null;
        for (int index = 0; full == null && index < chain.size(); index++) {
            Directory directory = new Directory(file, header, chain.get(index));
            full = isPreview(directory) ? null : directory;
        }
        List<Long> kept = new ArrayList<>();
        for (long offset : chain) {
            Directory directory = new Directory(file, header, offset);
            if (full == null || !isPreview(directory) || haveOneSize(directory, full)) {
                kept.add(offset);
            }
        }
        return kept;
    }

    private static boolean isPreview(Directory directory) throws IOException {
        return (directory.number(Tag.NEW_SUBFILE_TYPE, 0) & 0b101) != 0 || directory.number(Tag.SUBFILE_TYPE, 1) == 2;
    }

    private static boolean haveOneSize(Directory one, Directory other) throws IOException {
        for (int tag : new int[] {Tag.WIDTH, Tag.HEIGHT, Tag.BITS_PER_SAMPLE, Tag.SAMPLES_PER_PIXEL}) {
            if (one.number(tag, 1) != other.number(tag, 1)) {
                return false;
            }
        }
        return true;
    }

    /** One plane for each directory. Every one is checked. */
    static Pages listed(FileBytes file, Directory.Header header, List<Long> directories, Remarks remarks)
            throws IOException {
        Page.Form form = new Page(file, new Directory(file, header, directories.get(0))).form();
        long room = file.length();
        for (long offset : directories) {
            Directory directory = new Directory(file, header, offset);
            Page page = new Page(file, directory);
            if (!page.form().isLike(form)) {
                throw PictureException.mixed();
            }
            room -= page.blocks();
            if (room < 0) {
                throw PictureException.damaged("it lists more strips than it has bytes");
            }
            remarks.note(directory, page);
        }
        return new Pages(header, form, directories, null, directories.size());
    }

    /**
     * A stack whose first directory stands for all its planes, as ImageJ writes it. Nothing if another program has
     * copied the description into a file that is laid out otherwise.
     */
    static Optional<Pages> inOneRun(
            FileBytes file, Directory.Header header, Directory directory, double count, Remarks remarks)
            throws IOException {
        Page first = new Page(file, directory);
        double end = first.start() + count * first.bytes();
        long next = directory.next();
        if (!first.isOneRun()
                || (next != 0 && next >= first.start() && next < end)
                || (directory.offset() > first.start() && directory.offset() < end)) {
            return Optional.empty();
        }
        if (end > file.length()) {
            throw PictureException.cutShort();
        }
        // The directories that follow the pixels are not needed, so a file that has lost them is still whole.
        if (next != 0 && file.length() - next >= directory.end() - directory.offset()) {
            long second = new Directory(file, header, next).number(Tag.STRIP_OFFSETS, 0);
            if (second != first.start() + first.bytes()) {
                return Optional.empty();
            }
        }
        if (count > Shape.MOST_PLANES) {
            throw PictureException.unsupported("more than 2^24 pages");
        }
        remarks.note(directory, first);
        return Optional.of(new Pages(header, first.form(), List.of(directory.offset()), first, (int) count));
    }

    float[] read(FileBytes file, int index) throws IOException {
        if (run != null) {
            return run.read(file, index * run.bytes());
        }
        Page page = new Page(file, new Directory(file, header, directories.get(index)));
        if (!page.form().isLike(form)) {
            throw PictureException.mixed();
        }
        return page.read(file, 0);
    }
}
