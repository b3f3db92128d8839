package dyntomo.io.picture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.DeflaterOutputStream;

/** Writes TIFFs tag by tag, so that a test can make any layout. Blocks are stored last to first. */
final class TiffBuilder {
    private final ByteBuffer file;
    private final int word;
    private int link;

    TiffBuilder(ByteOrder order, boolean big) {
        file = ByteBuffer.allocate(1 << 18).order(order);
        word = big ? 8 : 4;
        file.putShort((short) (order.equals(ByteOrder.BIG_ENDIAN) ? 0x4d4d : 0x4949));
        file.putShort((short) (big ? 43 : 42));
        if (big) {
            file.putShort((short) 8).putShort((short) 0);
        }
        link = file.position();
        putWord(0);
    }

    TiffBuilder() {
        this(ByteOrder.LITTLE_ENDIAN, false);
    }

    /** A page of 2 x 1 bytes that both have this value. */
    TiffBuilder plain(int value, Map<Integer, ?> tags) {
        return page(2, 1, 8, List.of(new byte[] {(byte) value, (byte) value}), tags);
    }

    /** A tag's value is an Integer, a long[] or a String. */
    TiffBuilder page(int width, int height, int bits, List<byte[]> blocks, Map<Integer, ?> more) {
        long[] offsets = new long[blocks.size()];
        for (int block = offsets.length - 1; block >= 0; block--) {
            offsets[block] = file.position();
            file.put(blocks.get(block));
        }
        boolean tiled = more.containsKey(322);
        Map<Integer, Object> tags = new TreeMap<>(Map.of(256, width, 257, height, 258, bits, 262, 1));
        tags.put(tiled ? 324 : 273, offsets);
        tags.put(
                tiled ? 325 : 279,
                blocks.stream().mapToLong(block -> block.length).toArray());
        tags.putAll(more);
        int start = file.position();
        file.position(link);
        putWord(start);
        file.position(start);
        if (word == 8) {
            file.putLong(tags.size());
        } else {
            file.putShort((short) tags.size());
        }
        link = file.position() + tags.size() * (4 + 2 * word);
        int end = link + word;
        for (Map.Entry<Integer, Object> tag : tags.entrySet()) {
            boolean text = tag.getValue() instanceof String;
            byte[] value = encoded(tag.getValue());
            file.putShort(tag.getKey().shortValue()).putShort((short) (text ? 2 : 4));
            putWord(text ? value.length : value.length / 4);
            if (value.length <= word) {
                file.put(Arrays.copyOf(value, word));
            } else {
                putWord(end);
                file.put(end, value);
                end += value.length;
            }
        }
        file.position(end);
        return this;
    }

    private byte[] encoded(Object value) {
        if (value instanceof String text) {
            return (text + "\0").getBytes(StandardCharsets.UTF_8);
        }
        long[] numbers = value instanceof Integer one ? new long[] {one} : (long[]) value;
        ByteBuffer bytes = ByteBuffer.allocate(4 * numbers.length).order(file.order());
        Arrays.stream(numbers).forEach(number -> bytes.putInt((int) number));
        return bytes.array();
    }

    private void putWord(int value) {
        if (word == 8) {
            file.putLong(value);
        } else {
            file.putInt(value);
        }
    }

    byte[] bytes() {
        return Arrays.copyOf(file.array(), file.position());
    }

    static byte[] deflated(byte[] bytes) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (DeflaterOutputStream stream = new DeflaterOutputStream(out)) {
            stream.write(bytes);
        }
        return out.toByteArray();
    }
}
