package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileOpener;
import ij.io.FileSaver;
import ij.io.ImageReader;
import ij.io.RandomAccessStream;
import ij.io.RoiEncoder;
import ij.io.TiffDecoder;
import ij.io.TiffEncoder;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Properties;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** TIFF files through ImageJ's own codec, without its dialogs and without its silence about damaged files. */
public final class Tiffs {
    private Tiffs() {}

    /** Opens a grey TIFF as a virtual stack of calibrated floats. */
    public static ImagePlus open(Path path) {
        long length = InputFiles.size(path);
        FileInfo[] directories = directories(path, length);
        FileInfo first = directories[0];
        int count = directories.length > 1 ? directories.length : Math.max(1, first.nImages);
        Shape plain = new Shape(first.width, first.height, count, 1);
        IntFunction<FileInfo> pages = index -> page(directories, index);
        for (int index = directories.length > 1 ? 0 : count - 1; index < count; index++) {
            requireSound(path, length, pages.apply(index), first);
        }
        Memory.require(16.0 * plain.planeSize(), "the size of the planes in " + InputFiles.describe(path));
        pixels(path, pages.apply(0));
        FileInfo sample = pages.apply(0);
        ImagePlus header = new FileOpener(sample).openImage();
        float[] table = header.getCalibration().getCTable();
        Properties description =
                Objects.requireNonNullElseGet(new FileOpener(sample).decodeDescriptionString(sample), Properties::new);
        ImagePlus image = Images.arranged(
                String.valueOf(path.getFileName()),
                new PlaneStack(Hyperstack.of(plain, index -> Images.values(pixels(path, pages.apply(index)), table))),
                plain);
        int[] extent = Stream.of("channels", "slices", "frames")
                .mapToInt(key ->
                        (int) Numbers.parse(description.getProperty(key, "1")).orElse(0))
                .toArray();
        double stated = (double) extent[0] * extent[1] * extent[2];
        if (stated > count) {
            throw cutShort(path);
        }
        if (stated == count && Arrays.stream(extent).allMatch(size -> size > 0)) {
            image.setDimensions(extent[0], extent[1], extent[2]);
        }
        header.getCalibration().disableDensityCalibration();
        image.setCalibration(header.getCalibration());
        image.setProperties(first.properties);
        image.setFileInfo(first);
        return image;
    }

    public static void write(ImagePlus image, OutputStream stream) throws IOException {
        FileInfo info = image.getFileInfo();
        info.description = new FileSaver(image).getDescriptionString();
        info.properties = image.getPropertiesAsArray();
        if (image.getOverlay() != null) {
            info.overlay = Arrays.stream(image.getOverlay().toArray())
                    .map(RoiEncoder::saveAsByteArray)
                    .toArray(byte[][]::new);
        }
        if (image.getStack() instanceof VirtualStack virtual) {
            info.virtualStack = virtual;
        }
        new TiffEncoder(info).write(stream);
    }

    private static FileInfo[] directories(Path path, long length) {
        try (RandomAccessFile file = new WatchedFile(path, length)) {
            FileInfo[] directories = new Decoder(path.toAbsolutePath(), file).getTiffInfo();
            if (directories != null) {
                return directories;
            }
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            throw notTiff(path, failure);
        }
        throw notTiff(path, new IOException("No TIFF header"));
    }

    private static FileInfo page(FileInfo[] directories, int index) {
        FileInfo page = (FileInfo) directories[directories.length > 1 ? index : 0].clone();
        if (directories.length == 1 && page.nImages > 1) {
            // ImageJ's stacks are one run of planes. The strips describe only the first.
            page.stripOffsets = null;
            page.longOffset = page.getOffset() + index * (planeBytes(page) + page.getGap());
        }
        page.nImages = 1;
        return page;
    }

    private static long planeBytes(FileInfo page) {
        return switch (page.fileType) {
            case FileInfo.BITMAP -> (page.width + 7L) / 8 * page.height;
            case FileInfo.GRAY10_UNSIGNED -> 10L * page.width / 8 * page.height;
            case FileInfo.GRAY12_UNSIGNED -> 12L * page.width / 8 * page.height;
            case FileInfo.GRAY24_UNSIGNED -> 3L * page.width * page.height;
            default -> (long) page.getBytesPerPixel() * page.width * page.height;
        };
    }

    private static void requireSound(Path path, long length, FileInfo page, FileInfo first) {
        String name = InputFiles.describe(path);
        if (page.samplesPerPixel > 1) {
            throw Images.colourRefusal(name);
        }
        if (page.width != first.width || page.height != first.height || page.fileType != first.fileType) {
            throw new BadInputException(name + " holds images of different sizes or types. Save one stack.");
        }
        long end = page.getOffset() + planeBytes(page);
        if (page.compression > FileInfo.COMPRESSION_NONE && page.stripOffsets != null && page.stripLengths != null) {
            end = IntStream.range(0, Math.min(page.stripOffsets.length, page.stripLengths.length))
                    .mapToLong(strip -> Integer.toUnsignedLong(page.stripOffsets[strip])
                            + Integer.toUnsignedLong(page.stripLengths[strip]))
                    .max()
                    .orElse(end);
        }
        if (end > length) {
            throw cutShort(path);
        }
    }

    private static Object pixels(Path path, FileInfo page) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            if (page.compression <= FileInfo.COMPRESSION_NONE && page.getOffset() + planeBytes(page) > file.length()) {
                throw cutShort(path);
            }
            file.seek(page.getOffset());
            return Objects.requireNonNull(new ImageReader(page).readPixels(new RandomAccessStream(file), 0));
        } catch (IOException failure) {
            throw InputFiles.unreadable(path, failure);
        } catch (BadInputException refusal) {
            throw refusal;
        } catch (RuntimeException failure) {
            throw notTiff(path, failure);
        }
    }

    private static BadInputException cutShort(Path path) {
        return new BadInputException(
                InputFiles.describe(path) + " is cut short: it ends before its images do. Copy or save it again.");
    }

    private static BadInputException notTiff(Path path, Throwable cause) {
        return new BadInputException(
                InputFiles.describe(path) + " is damaged, or is not a TIFF that ImageJ reads by itself. Open it in "
                        + "Fiji and use Save As > Tiff.",
                cause);
    }

    private static final class Decoder extends TiffDecoder {
        Decoder(Path path, RandomAccessFile file) {
            super(path.getParent() + File.separator, String.valueOf(path.getFileName()));
            in = new RandomAccessStream(file);
        }
    }

    /** Fails at the end of the file, and in a loop of directories, where ImageJ's decoder would go on. */
    private static final class WatchedFile extends RandomAccessFile {
        private long seeksLeft;

        WatchedFile(Path path, long length) throws IOException {
            super(path.toFile(), "r");
            seeksLeft = 1000 + Math.min(length / 8, 2_000_000);
        }

        @Override
        public int read() throws IOException {
            int value = super.read();
            if (value < 0) {
                throw new IOException("The file ends in a directory.");
            }
            return value;
        }

        @Override
        public void seek(long position) throws IOException {
            if (--seeksLeft < 0) {
                throw new IOException("The directories form a loop.");
            }
            super.seek(position);
        }
    }
}
