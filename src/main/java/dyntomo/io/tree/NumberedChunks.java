package dyntomo.io.tree;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The three indexes of HDF5 1.10 that find a chunk by its number. The library's would misplace chunks: they count as
 * if an array could not grow, and close the gaps that unwritten chunks leave.
 */
final class NumberedChunks {
    /** A block starts with four letters, a version, and whether its chunks are filtered. */
    private static final int PREFIX = 6;

    private static final int MOST_KEPT = 8;

    private final Hdf5Storage storage;
    private final long address;
    private final long[] largest;
    private final int[] tile;
    private final int chunkBytes;
    private final int pointer;
    private final Map<Long, ByteBuffer> blocks = new HashMap<>();

    NumberedChunks(Hdf5Storage storage, long address, long[] largest, int[] tile, int chunkBytes) {
        this.storage = storage;
        this.address = address;
        this.largest = largest;
        this.tile = tile;
        this.chunkBytes = chunkBytes;
        pointer = storage.getSizeOfOffsets();
    }

    Optional<Chunk> implicit(int[] corner) {
        return Optional.of(chunk(address + number(corner) * chunkBytes, ByteBuffer.allocate(0)));
    }

    Optional<Chunk> fixed(int[] corner) {
        ByteBuffer header = block(address, PREFIX + 2L + storage.getSizeOfLengths() + pointer);
        int width = header.position(PREFIX).get();
        long page = 1L << header.get();
        long count = storage.length(header);
        long data = storage.address(header);
        long number = number(corner);
        Limits.requireSound(number < count, "an index that is too short");
        int start = PREFIX + pointer;
        if (data < 0) {
            return Optional.empty();
        }
        if (count <= page) {
            return entry(block(data, start + count * width), start + number * width, width);
        }
        long head = start + ((count + page - 1) / page + 7) / 8;
        return isSet(block(data, head), start, number / page)
                ? inPages(data + head + Integer.BYTES, page, count, number, width)
                : Optional.empty();
    }

    /** The first entries lie in the index block, and the rest in data blocks, in levels that double in size. */
    Optional<Chunk> extensible(int[] corner) {
        ByteBuffer header = block(address, PREFIX + 6 + 6L * storage.getSizeOfLengths() + pointer);
        int width = header.position(PREFIX).get();
        int bits = header.get();
        long direct = Bytes.number(header, 1);
        long smallest = Bytes.number(header, 1);
        long fewestBlocks = Bytes.number(header, 1);
        long page = 1L << header.get();
        long indexAddress = storage.address(Bytes.skip(header, 6L * storage.getSizeOfLengths()));
        if (indexAddress < 0) {
            return Optional.empty();
        }
        // The index block points to the data blocks of the first levels, and to a list of them for each later one.
        int firstLevels = 2 * log2(fewestBlocks);
        long firstBlocks = 2 * (fewestBlocks - 1);
        int start = PREFIX + pointer;
        long pointers = start + direct * width;
        ByteBuffer index =
                block(indexAddress, pointers + (firstBlocks + 1 + bits - log2(smallest) - firstLevels) * pointer);
        long number = number(corner) - direct;
        if (number < 0) {
            return entry(index, pointers + number * width, width);
        }
        int level = log2(number / smallest + 1);
        long count = smallest << ((level + 1) / 2);
        long inLevel = number - ((1L << level) - 1) * smallest;
        long which = inLevel / count;
        long within = inLevel % count;
        long pages = count > page ? count / page : 0;
        start += (bits + 7) / 8;
        long data;
        if (level < firstLevels) {
            long before = IntStream.range(0, level)
                    .mapToLong(earlier -> 1L << (earlier / 2))
                    .sum();
            data = storage.address(Bytes.skip(index, pointers + (before + which) * pointer));
        } else {
            long listAddress =
                    storage.address(Bytes.skip(index, pointers + (firstBlocks + level - firstLevels) * pointer));
            if (listAddress < 0) {
                return Optional.empty();
            }
            long inList = 1L << (level / 2);
            long head = start + inList * ((pages + 7) / 8);
            ByteBuffer list = block(listAddress, head + inList * pointer);
            boolean written = pages == 0 || isSet(list, start, which * pages + within / page);
            data = written ? storage.address(Bytes.skip(list, head + which * pointer)) : -1;
        }
        if (data < 0) {
            return Optional.empty();
        }
        return pages == 0
                ? entry(block(data, start + count * width), start + within * width, width)
                : inPages(data + start + Integer.BYTES, page, count, within, width);
    }

    /** Chunks are counted in the largest extent, with an endless axis as the slowest. */
    private long number(int[] corner) {
        long number = 0;
        for (int axis = 0; axis < corner.length; axis++) {
            number += largest[axis] < 0 ? corner[axis] / tile[axis] : 0;
        }
        for (int axis = 0; axis < corner.length; axis++) {
            if (largest[axis] >= 0) {
                number = Math.multiplyExact(number, (largest[axis] - 1) / tile[axis] + 1) + corner[axis] / tile[axis];
            }
        }
        return number;
    }

    private Optional<Chunk> inPages(long first, long page, long count, long number, int width) {
        long before = number / page;
        ByteBuffer entries =
                block(first + before * (page * width + Integer.BYTES), Math.min(page, count - before * page) * width);
        return entry(entries, number % page * width, width);
    }

    private Optional<Chunk> entry(ByteBuffer block, long position, int width) {
        long at = storage.address(Bytes.skip(block, position));
        return at < 0 ? Optional.empty() : Optional.of(chunk(at, Bytes.take(block, width - pointer)));
    }

    /** The details of a filtered chunk are its size and the filters that it skipped. A plain one has none. */
    Chunk chunk(long at, ByteBuffer details) {
        int size = details.hasRemaining()
                ? Math.toIntExact(Bytes.number(details, details.remaining() - Integer.BYTES))
                : chunkBytes;
        return new ChunkImpl(at, size, new long[0], BitSet.valueOf(details));
    }

    private ByteBuffer block(long at, long length) {
        if (blocks.size() > MOST_KEPT) {
            blocks.clear();
        }
        return Bytes.view(blocks.computeIfAbsent(at, key -> storage.checked(at, length)));
    }

    private static boolean isSet(ByteBuffer block, int start, long bit) {
        return (block.get(Math.toIntExact(start + bit / 8)) & (0x80 >> (bit % 8))) != 0;
    }

    private static int log2(long value) {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
    }
}
