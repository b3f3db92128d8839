package dyntomo.io.picture;

import dyntomo.base.Memory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The tags of one page of a TIFF or BigTIFF. A tag's values are read only when they are asked for. */
final class Directory {
    /** The bytes of one value of each field type. */
    private static final int[] TYPE_SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

    private static final int RATIONAL = 5;
    private static final int FLOAT = 11;
    private static final int DOUBLE = 12;
    private static final int MOST_TAGS = 4096;

    /**
     * The start of a file.
     *
     * @param word the bytes of an offset: 4, or 8 in a BigTIFF
     * @param first the offset of the first directory
     */
    record Header(ByteOrder order, int word, long first) {
        static Header of(FileBytes file) throws IOException {
            ByteBuffer bytes = file.read(0, 8);
            int mark = bytes.getShort();
            ByteOrder order = mark == 0x4949 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            int version = bytes.order(order).getShort();
            if ((mark != 0x4949 && mark != 0x4d4d) || (version != 42 && version != 43)) {
                throw PictureException.unknown();
            }
            int word = version == 42 ? 4 : 8;
            return new Header(order, word, unsigned(file.read(word, word).order(order), 0, word));
        }
    }

    private final FileBytes file;
    private final Header header;
    private final long offset;
    private final long end;
    private final ByteBuffer entries;
    private final int entrySize;
    private final int[] tags;

    Directory(FileBytes file, Header header, long offset) throws IOException {
        this.file = file;
        this.header = header;
        this.offset = offset;
        int countSize = header.word == 4 ? 2 : 8;
        long count = unsigned(file.read(offset, countSize).order(header.order), 0, countSize);
        if (offset < 8 || count < 0 || count > MOST_TAGS) {
            throw PictureException.damaged("a directory is not where it should be");
        }
        entrySize = 4 + 2 * header.word;
        entries = file.read(offset + countSize, count * entrySize + header.word).order(header.order);
        end = offset + countSize + entries.limit();
        tags = new int[(int) count];
        for (int entry = 0; entry < tags.length; entry++) {
            tags[entry] = entries.getChar(entry * entrySize);
        }
    }

    ByteOrder order() {
        return header.order;
    }

    long offset() {
        return offset;
    }

    long end() {
        return end;
    }

    /** The offset of the next directory, or 0. */
    long next() {
        return unsigned(entries, tags.length * entrySize, header.word);
    }

    boolean isEmpty() {
        return tags.length == 0;
    }

    /** How many values a tag has: 0 if it is absent. */
    long count(int tag) {
        int entry = find(tag, 0);
        return entry < 0 ? 0 : countAt(entry);
    }

    /** A tag's first whole number. */
    long number(int tag, long absent) throws IOException {
        return count(tag) == 0 ? absent : numbers(tag, 1)[0];
    }

    long[] numbers(int tag) throws IOException {
        return count(tag) == 0 ? new long[0] : numbers(tag, count(tag));
    }

    private long[] numbers(int tag, long count) throws IOException {
        int entry = find(tag, 0);
        int type = typeAt(entry);
        if (type == 2 || type == RATIONAL || (type >= 10 && type <= DOUBLE)) {
            throw PictureException.damaged("its tag " + tag + " holds no whole number");
        }
        ByteBuffer bytes = values(entry, count);
        if (count > 1 << 16) {
            Memory.require(8.0 * count, "the number of strips in the file");
        }
        long[] numbers = new long[(int) count];
        for (int index = 0; index < numbers.length; index++) {
            numbers[index] = unsigned(bytes, index * TYPE_SIZES[type], TYPE_SIZES[type]);
        }
        return numbers;
    }

    /** A tag's first value as a real number: 0 if it has none. */
    double real(int tag) throws IOException {
        if (count(tag) == 0) {
            return 0;
        }
        int entry = find(tag, 0);
        ByteBuffer bytes = values(entry, 1);
        return switch (typeAt(entry)) {
            case RATIONAL, 10 -> bytes.getInt(4) == 0 ? 0 : unsigned(bytes, 0, 4) / (double) unsigned(bytes, 4, 4);
            case FLOAT -> bytes.getFloat(0);
            case DOUBLE -> bytes.getDouble(0);
            default -> (double) unsigned(bytes, 0, bytes.limit());
        };
    }

    /** Where the values of a tag that is present lie. */
    FileBytes place(int tag) throws IOException {
        return placeAt(find(tag, 0));
    }

    /** Some programs write two descriptions, of which the second is for another reader. */
    List<String> descriptions() throws IOException {
        List<String> texts = new ArrayList<>();
        int entry = find(Tag.DESCRIPTION, 0);
        for (; entry >= 0 && texts.size() < 2; entry = find(Tag.DESCRIPTION, entry + 1)) {
            FileBytes place = placeAt(entry);
            if (place.length() > 1 << 16) {
                Memory.require(8.0 * place.length(), "the length of the file's description");
            }
            texts.add(new String(place.bytes(0, place.length()), StandardCharsets.UTF_8));
        }
        return texts;
    }

    private ByteBuffer values(int entry, long count) throws IOException {
        FileBytes place = placeAt(entry);
        long length = count * TYPE_SIZES[typeAt(entry)];
        ByteBuffer bytes =
                place.length() <= header.word ? entries.slice(valueAt(entry), (int) length) : place.read(0, length);
        return bytes.order(header.order);
    }

    private FileBytes placeAt(int entry) throws PictureException {
        file.require(0, countAt(entry));
        long length = countAt(entry) * TYPE_SIZES[typeAt(entry)];
        long within = end - entries.limit() + valueAt(entry);
        return file.part(length <= header.word ? within : unsigned(entries, valueAt(entry), header.word), length);
    }

    private int typeAt(int entry) throws PictureException {
        int type = entries.getChar(entry * entrySize + 2);
        if (type >= TYPE_SIZES.length || TYPE_SIZES[type] == 0) {
            throw PictureException.damaged("its tag " + tags[entry] + " has no known type");
        }
        return type;
    }

    private long countAt(int entry) {
        return unsigned(entries, entry * entrySize + 4, header.word);
    }

    private int valueAt(int entry) {
        return entry * entrySize + 4 + header.word;
    }

    private int find(int tag, int from) {
        for (int entry = from; entry < tags.length; entry++) {
            if (tags[entry] == tag) {
                return entry;
            }
        }
        return -1;
    }

    private static long unsigned(ByteBuffer bytes, int at, int size) {
        return switch (size) {
            case 1 -> bytes.get(at) & 0xff;
            case 2 -> bytes.getChar(at);
            case 4 -> Integer.toUnsignedLong(bytes.getInt(at));
            default -> bytes.getLong(at);
        };
    }
}
