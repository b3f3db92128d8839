package dyntomo.io.picture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How a TIFF stores one value. Rows begin at whole bytes. */
record Samples(int bits, Kind kind, ByteOrder order) {
    /** In the order of the tag SampleFormat. */
    enum Kind {
        UNSIGNED,
        SIGNED,
        FLOAT
    }

    static Samples of(Directory directory) throws IOException {
        long bits = directory.number(Tag.BITS_PER_SAMPLE, 1);
        long format = directory.number(Tag.SAMPLE_FORMAT, 1);
        if (format == 5 || format == 6) {
            throw PictureException.unsupported("complex values");
        }
        if (format < 0 || format > 6 || bits < 1 || bits > 128) {
            throw PictureException.damaged("its values have no known type");
        }
        Kind kind = format == 3 ? Kind.FLOAT : format == 2 ? Kind.SIGNED : Kind.UNSIGNED;
        if (bits != 64 && (kind == Kind.FLOAT ? bits != 16 && bits != 32 : bits > 32)) {
            throw PictureException.unsupported(bits + (kind == Kind.FLOAT ? "-bit floats" : "-bit integers"));
        }
        return new Samples((int) bits, kind, directory.order());
    }

    long rowBytes(long width) {
        return (width * bits + 7) / 8;
    }

    boolean isLike(Samples other) {
        return bits == other.bits && kind == other.kind;
    }

    /** Turns the first values of a row into floats. The buffer must have this record's byte order. */
    void convert(ByteBuffer bytes, int from, float[] target, int to, int count) {
        boolean signed = kind == Kind.SIGNED;
        if (kind == Kind.FLOAT && bits == 32) {
            bytes.slice(from, 4 * count).order(order).asFloatBuffer().get(target, to, count);
        } else if (kind != Kind.FLOAT && bits == 16) {
            short[] values = new short[count];
            bytes.slice(from, 2 * count).order(order).asShortBuffer().get(values);
            int mask = signed ? -1 : 0xffff;
            for (int i = 0; i < count; i++) {
                target[to + i] = values[i] & mask;
            }
        } else if (bits == 8) {
            byte[] values = new byte[count];
            bytes.get(from, values);
            int mask = signed ? -1 : 0xff;
            for (int i = 0; i < count; i++) {
                target[to + i] = values[i] & mask;
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i] = value(pattern(bytes, from, i));
            }
        }
    }

    private float value(long pattern) {
        return switch (kind) {
            case FLOAT -> bits == 16 ? half((int) pattern) : (float) Double.longBitsToDouble(pattern);
            case SIGNED -> (float) (pattern << (64 - bits) >> (64 - bits));
            // A set bit of a mask is 255, as in ImageJ.
            case UNSIGNED ->
                pattern < 0
                        ? 2f * (float) (pattern >>> 1 | (pattern & 1))
                        : (float) (bits == 1 ? 255 * pattern : pattern);
        };
    }

    private static float half(int pattern) {
        int exponent = pattern >> 10 & 31;
        int fraction = pattern & 1023;
        float size = exponent == 0
                ? fraction * 0x1p-24f
                : Float.intBitsToFloat((exponent == 31 ? 255 : exponent + 112) << 23 | fraction << 13);
        return pattern < 0x8000 ? size : -size;
    }

    /** The bits of one value in a row. */
    private long pattern(ByteBuffer bytes, int row, int index) {
        return switch (bits) {
            case 8 -> bytes.get(row + index) & 0xff;
            case 16 -> bytes.getChar(row + 2 * index);
            case 32 -> Integer.toUnsignedLong(bytes.getInt(row + 4 * index));
            case 64 -> bytes.getLong(row + 8 * index);
            default -> packed(bytes, row, index);
        };
    }

    /** Values that straddle bytes have their highest bit first. Only those of 24 bits follow the byte order. */
    private long packed(ByteBuffer bytes, int row, int index) {
        long end = (index + 1L) * bits;
        long gathered = 0;
        for (int at = (int) ((end - bits) / 8); 8L * at < end; at++) {
            gathered = gathered << 8 | (bytes.get(row + at) & 0xff);
        }
        long pattern = gathered >> (-end & 7) & ((1L << bits) - 1);
        return bits == 24 && order.equals(ByteOrder.LITTLE_ENDIAN)
                ? Integer.reverseBytes((int) pattern) >>> 8
                : pattern;
    }

    /** Undoes predictor 2, which stores a row as differences of integers, even when they are the bits of floats. */
    void addDifferences(ByteBuffer bytes, int row, int width) {
        long sum = 0;
        for (int i = 0; i < width; i++) {
            sum += pattern(bytes, row, i);
            switch (bits) {
                case 8 -> bytes.put(row + i, (byte) sum);
                case 16 -> bytes.putShort(row + 2 * i, (short) sum);
                case 32 -> bytes.putInt(row + 4 * i, (int) sum);
                default -> bytes.putLong(row + 8 * i, sum);
            }
        }
    }

    /** Undoes predictor 3, which sorts a row's bytes by significance, and stores their differences. */
    void addByteDifferences(ByteBuffer bytes, int row, int width) {
        int size = bits / 8;
        byte[] sorted = new byte[size * width];
        bytes.get(row, sorted);
        int sum = 0;
        for (int rank = 0; rank < size; rank++) {
            int place = row + (order.equals(ByteOrder.BIG_ENDIAN) ? rank : size - 1 - rank);
            for (int i = 0; i < width; i++) {
                sum += sorted[rank * width + i];
                bytes.put(place + size * i, (byte) sum);
            }
        }
    }
}
