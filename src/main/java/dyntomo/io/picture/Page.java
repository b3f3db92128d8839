package dyntomo.io.picture;

import dyntomo.base.Numbers;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The pixels of one directory of a TIFF. Strips and tiles are both blocks: a strip is as wide as the page. */
final class Page {
    /** Plain rows are read in pieces that stay in the processor's cache. */
    private static final int PIECE = 1 << 16;

    /** What all planes of a stack share. */
    record Form(int width, int height, Samples samples) {
        /** A record's own equals would lengthen the start of every command. */
        boolean isLike(Form other) {
            return width == other.width && height == other.height && samples.isLike(other.samples);
        }
    }

    private final int width;
    private final int height;
    private final Samples samples;
    private final Compression compression;
    private final long predictor;
    private final boolean bitsReversed;
    private final int blockWidth;
    private final int blockHeight;
    private final int across;
    private final int blocks;
    private final int rowBytes;
    private final long[] offsets;
    private final long[] counts;

    /** Refuses a page that is not grey, or whose blocks do not lie in the file. */
    Page(FileBytes file, Directory directory) throws IOException {
        requireGrey(directory);
        width = extent(directory.number(Tag.WIDTH, 0));
        height = extent(directory.number(Tag.HEIGHT, 0));
        if ((long) width * height > Shape.LARGEST_PLANE) {
            throw PictureException.unsupported("a damaged size or planes past the limit of 2^30 pixels");
        }
        compression = Compression.of(directory.number(Tag.COMPRESSION, 1));
        samples = Samples.of(directory);
        predictor = isPlain() ? 1 : Math.max(1, directory.number(Tag.PREDICTOR, 1));
        if (predictor > 3 || (predictor > 1 && (samples.bits() < 8 || Integer.bitCount(samples.bits()) > 1))) {
            throw PictureException.unsupported("predictor " + predictor + " for " + samples.bits() + "-bit values");
        }
        bitsReversed = directory.number(Tag.FILL_ORDER, 1) == 2;
        boolean tileTags = directory.count(Tag.TILE_OFFSETS) != 0;
        offsets = directory.numbers(tileTags ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
        counts = directory.numbers(tileTags ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS);
        if (directory.count(Tag.TILE_WIDTH) != 0) {
            blockWidth = extent(directory.number(Tag.TILE_WIDTH, 0));
            blockHeight = extent(directory.number(Tag.TILE_HEIGHT, 0));
        } else {
            long rows = directory.number(Tag.ROWS_PER_STRIP, 0);
            blockWidth = width;
            blockHeight =
                    rows < 1 || rows > Shape.LARGEST_PLANE || (isPlain() && offsets.length == 1) ? height : (int) rows;
        }
        across = Numbers.partsOf(width, blockWidth);
        blocks = across * Numbers.partsOf(height, blockHeight);
        if (samples.rowBytes(blockWidth) > Shape.LARGEST_PLANE) {
            throw PictureException.unsupported("a damaged size or rows of more than 1 GB");
        }
        rowBytes = (int) samples.rowBytes(blockWidth);
        requireBlocks(file, directory);
    }

    private static void requireGrey(Directory directory) throws IOException {
        long perPixel = directory.number(Tag.SAMPLES_PER_PIXEL, 1);
        if (perPixel > 2 && directory.number(Tag.PHOTOMETRIC, 2) > 1) {
            throw PictureException.colour();
        }
        if (perPixel > 1) {
            throw PictureException.unsupported(perPixel + " channels in each pixel");
        }
        if (directory.number(Tag.IMAGE_DEPTH, 1) > 1) {
            throw PictureException.unsupported("a volume in one page (the tag ImageDepth)");
        }
    }

    private static int extent(long stated) throws PictureException {
        if (stated < 1 || stated > Shape.LARGEST_PLANE) {
            throw PictureException.damaged("a page has no size that is possible");
        }
        return (int) stated;
    }

    private void requireBlocks(FileBytes file, Directory directory) throws PictureException {
        // Some cameras leave out or miscount the length of a plain page's only strip, or list an empty last one.
        boolean counted = !isPlain() || (blocks > 1 && counts.length > 0);
        if (offsets.length < blocks || offsets.length > blocks + 1 || (counted && counts.length < blocks)) {
            throw PictureException.damaged("its strips or tiles do not add up to a page");
        }
        for (int block = 0; block < blocks; block++) {
            long needed = (long) rows(block) * rowBytes;
            long stored = isPlain() ? needed : counts[block];
            file.require(offsets[block], stored);
            if (offsets[block] < 8 || (counted && !compression.canHold(counts[block], needed))) {
                throw PictureException.damaged("a strip or tile is missing or too short");
            }
            long end = offsets[block] + stored;
            boolean covered = (offsets[block] <= directory.offset() && directory.offset() < end)
                    || (offsets[block] <= directory.next() && directory.next() < end);
            if (isPlain() && covered) {
                throw PictureException.damaged("its pixels overlap a directory");
            }
        }
    }

    Form form() {
        return new Form(width, height, samples);
    }

    int blocks() {
        return blocks;
    }

    long start() {
        return offsets[0];
    }

    /** The length of a page that is one run. */
    long bytes() {
        return (long) rowBytes * height;
    }

    boolean isPlain() {
        return compression == Compression.NONE;
    }

    /** Whether the rows follow each other in the file as they are. */
    boolean isOneRun() {
        for (int block = 1; block < blocks; block++) {
            if (offsets[block] != offsets[0] + (long) block * blockHeight * rowBytes) {
                return false;
            }
        }
        return isPlain() && blockWidth == width;
    }

    /** The stored values of this page, or of one that lies so many bytes further on. */
    float[] read(FileBytes file, long shift) throws IOException {
        float[] plane = new float[width * height];
        int pieceRows = Numbers.clamp(PIECE / rowBytes, 1, Math.min(blockHeight, height));
        byte[] bytes = FileBytes.allocate((long) rowBytes * (isPlain() ? pieceRows : decodedRows()));
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(samples.order());
        for (int block = 0; block < blocks; block++) {
            int rows = rows(block);
            int corner = block / across * blockHeight * width + block % across * blockWidth;
            int columns = Math.min(blockWidth, width - block % across * blockWidth);
            if (isPlain()) {
                for (int row = 0; row < rows; row += pieceRows) {
                    int count = Math.min(pieceRows, rows - row);
                    file.read(offsets[block] + shift + (long) row * rowBytes, bytes, count * rowBytes);
                    orderBits(bytes);
                    convert(buffer, count, columns, plane, corner + row * width);
                }
            } else {
                byte[] data = file.bytes(offsets[block], counts[block]);
                orderBits(data);
                int length = compression.decode(data, bytes);
                if (length != rows * rowBytes && length != bytes.length) {
                    throw Compression.broken();
                }
                convert(buffer, rows, columns, plane, corner);
            }
        }
        return plane;
    }

    /** A block may be padded to its full height, unless that height only means "all rows". */
    private int decodedRows() {
        return (long) (blockHeight - height) * rowBytes > 1 << 24 ? height : blockHeight;
    }

    /** The rows of a block that lie in the page. */
    private int rows(int block) {
        return Math.min(blockHeight, height - block / across * blockHeight);
    }

    private void orderBits(byte[] bytes) {
        for (int i = 0; bitsReversed && i < bytes.length; i++) {
            bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
        }
    }

    private void convert(ByteBuffer bytes, int rows, int columns, float[] plane, int corner) {
        for (int row = 0; predictor > 1 && row < rows; row++) {
            if (predictor == 2) {
                samples.addDifferences(bytes, row * rowBytes, blockWidth);
            } else {
                samples.addByteDifferences(bytes, row * rowBytes, blockWidth);
            }
        }
        if (blockWidth == width && samples.bits() % 8 == 0) {
            samples.convert(bytes, 0, plane, corner, rows * width);
            return;
        }
        for (int row = 0; row < rows; row++) {
            samples.convert(bytes, row * rowBytes, plane, corner + row * width, columns);
        }
    }
}
