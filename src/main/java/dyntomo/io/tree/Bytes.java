package dyntomo.io.tree;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Takes numbers and texts from a buffer, and moves its position past them. */
final class Bytes {
    private Bytes() {}

    /** An unsigned little-endian number. */
    static long number(ByteBuffer bytes, int width) {
        long value = 0;
        for (int index = 0; index < width; index++) {
            value |= (bytes.get() & 0xFFL) << (Byte.SIZE * index);
        }
        return value;
    }

    /** As {@link #number}, but -1 if every bit is set, which is how HDF5 writes "none" and "unlimited". */
    static long numberOrNone(ByteBuffer bytes, int width) {
        long value = number(bytes, width);
        return value == -1L >>> (Long.SIZE - Byte.SIZE * width) ? -1 : value;
    }

    /** The next bytes, as a buffer of their own. */
    static ByteBuffer take(ByteBuffer bytes, long length) {
        ByteBuffer part = bytes.slice(bytes.position(), Math.toIntExact(length)).order(bytes.order());
        skip(bytes, length);
        return part;
    }

    static ByteBuffer skip(ByteBuffer bytes, long length) {
        return bytes.position(Math.toIntExact(bytes.position() + length));
    }

    /** A little-endian view with a position of its own. */
    static ByteBuffer view(ByteBuffer bytes) {
        return bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The text up to a zero or the end. Files mislabel their encoding, so it is UTF-8 if it can be, or Latin-1. */
    static String text(ByteBuffer bytes) {
        int length = 0;
        while (length < bytes.remaining() && bytes.get(bytes.position() + length) != 0) {
            length++;
        }
        ByteBuffer letters = take(bytes, length);
        skip(bytes, Math.min(1, bytes.remaining()));
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(letters).toString();
        } catch (CharacterCodingException notUtf8) {
            return StandardCharsets.ISO_8859_1.decode(letters.rewind()).toString();
        }
    }

    /** A length, rounded up to a multiple of eight. */
    static long padded(long length) {
        return (length + 7) & -8L;
    }
}
