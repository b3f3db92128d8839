package dyntomo.io.picture;

import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The compressions of TIFF that are read. Each refuses data that are malformed, or that overflow their block. */
enum Compression {
    NONE(1),
    LZW(4096),
    DEFLATE(1032),
    PACK_BITS(64);

    private static final int CLEAR = 256;
    private static final int END = 257;
    private static final int CODES = 4096;

    /** So many bytes may pad a full block. */
    private static final int PADDING = 3;

    private final int greatestRatio;

    Compression(int greatestRatio) {
        this.greatestRatio = greatestRatio;
    }

    static Compression of(long code) throws PictureException {
        return switch ((int) code) {
            case 0, 1 -> NONE;
            case 5 -> LZW;
            case 8, 32946 -> DEFLATE;
            case 32773 -> PACK_BITS;
            default -> throw PictureException.unsupported(nameOf((int) code) + " compression (code " + code + ")");
        };
    }

    private static String nameOf(int code) {
        return switch (code) {
            case 2, 3, 4, 32771 -> "CCITT fax";
            case 6, 7, 33007, 34892 -> "JPEG";
            case 9, 10, 34661 -> "JBIG";
            case 32766 -> "NeXT";
            case 32809 -> "ThunderScan";
            case 32909 -> "PixarLog";
            case 33003, 33004, 33005, 34712 -> "JPEG 2000";
            case 34676, 34677 -> "SGILog";
            case 34887 -> "LERC";
            case 34925 -> "LZMA";
            case 34926, 50000 -> "Zstandard (ZSTD)";
            case 34927, 50001 -> "WebP";
            case 34933 -> "PNG";
            case 22610, 34934 -> "JPEG XR";
            case 48124 -> "Jetraw";
            case 50002, 52546 -> "JPEG XL";
            default -> "an unknown";
        };
    }

    /** Whether so few bytes can hold so many. This spares the memory that a damaged size would ask for. */
    boolean canHold(long stored, long decoded) {
        return (double) stored * greatestRatio >= (double) decoded;
    }

    /** Returns the number of bytes that the data gave. */
    int decode(byte[] data, byte[] block) throws PictureException {
        return switch (this) {
            case NONE -> throw new IllegalStateException("Plain rows are read in place.");
            case LZW -> expand(data, block);
            case DEFLATE -> inflate(data, block);
            case PACK_BITS -> unpack(data, block);
        };
    }

    static PictureException broken() {
        return PictureException.damaged("a compressed strip or tile does not give its pixels");
    }

    private static int inflate(byte[] data, byte[] block) throws PictureException {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(data);
            int length = inflater.inflate(block);
            // The checksum is tested only at the stream's end.
            if (inflater.inflate(new byte[1]) > 0 || !inflater.finished()) {
                throw broken();
            }
            return length;
        } catch (DataFormatException malformed) {
            throw broken();
        } finally {
            inflater.end();
        }
    }

    private static int unpack(byte[] data, byte[] block) throws PictureException {
        int length = 0;
        int at = 0;
        while (at < data.length - (length < block.length ? 1 : PADDING)) {
            int control = data[at++];
            int count = control == -128 ? 0 : Math.abs(control) + 1;
            if (count > block.length - length || (control >= 0 && count > data.length - at)) {
                throw broken();
            }
            if (control >= 0) {
                System.arraycopy(data, at, block, length, count);
                at += count;
            } else if (count > 0) {
                Arrays.fill(block, length, length + count, data[at++]);
            }
            length += count;
        }
        return length;
    }

    /** Each of LZW's words has been written before, so the table holds only where. */
    private static int expand(byte[] data, byte[] block) throws PictureException {
        if (data.length < 2 || data[0] != (byte) (CLEAR >> 1)) {
            boolean old = data.length > 1 && data[0] == 0 && (data[1] & 1) == 1;
            throw old ? PictureException.unsupported("damaged data or the LZW compression of TIFF 5") : broken();
        }
        // A code's word runs from its start to the first byte of the next code's.
        int[] starts = new int[(int) Math.min(CODES, END + 3L + data.length) + 1];
        int next = END + 1;
        int length = 0;
        int held = 0;
        int bits = 0;
        for (int at = 0; at < data.length; at++) {
            bits = bits << 8 | (data[at] & 0xff);
            held += 8;
            int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(next));
            if (held < width) {
                continue;
            }
            held -= width;
            int code = bits >> held & ((1 << width) - 1);
            // Some writers end a full block with a code of the wrong width.
            if (code == END || (length == block.length && data.length - at <= PADDING)) {
                break;
            }
            if (code == CLEAR) {
                next = END + 1;
                continue;
            }
            if (code >= next) {
                throw broken();
            }
            if (next <= CODES) {
                starts[next++] = length;
            }
            int count = code < CLEAR ? 1 : starts[code + 1] - starts[code] + 1;
            if (count > block.length - length) {
                throw broken();
            }
            if (code < CLEAR) {
                block[length] = (byte) code;
            } else {
                // The last byte may be one that this very copy writes.
                System.arraycopy(block, starts[code], block, length, count - 1);
                block[length + count - 1] = block[starts[code + 1]];
            }
            length += count;
        }
        return length;
    }
}
