package dyntomo.io.tree;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Where a dataset's values are, by its header. An address is -1 if nothing was written. */
sealed interface Hdf5Layout {
    /** The index of HDF5 before 1.10. Later ones have numbers from 1. */
    int OLD_TREE = 0;

    int SINGLE = 1;
    int IMPLICIT = 2;
    int FIXED = 3;
    int EXTENSIBLE = 4;
    int TREE = 5;

    record Compact(ByteBuffer bytes) implements Hdf5Layout {}

    record Contiguous(long address) implements Hdf5Layout {}

    /**
     * Chunks and their index.
     *
     * @param tile the extent of a chunk, and then the width of a value
     * @param single the size and the skipped filters of a lone filtered chunk, and otherwise empty
     */
    record Chunked(int[] tile, int index, long address, boolean edgesArePlain, ByteBuffer single)
            implements Hdf5Layout {}

    record Virtual(ByteBuffer pointer) implements Hdf5Layout {}

    static Hdf5Layout of(Hdf5Object dataset) {
        Hdf5Storage storage = dataset.storage();
        ByteBuffer bytes = dataset.required(Hdf5Object.LAYOUT);
        int version = bytes.get();
        Limits.requireSound(version >= 1 && version <= 5, "a layout of version " + version);
        if (version < 3) {
            return oldest(storage, bytes);
        }
        return switch (bytes.get()) {
            case 0 -> new Compact(Bytes.take(bytes, bytes.getChar()));
            case 1 -> new Contiguous(storage.address(bytes));
            case 2 -> version == 3 ? oldChunks(storage, bytes.get(), bytes) : chunks(storage, bytes);
            case 3 -> new Virtual(Bytes.view(bytes));
            default -> throw Limits.unsound("a layout of an unknown kind");
        };
    }

    private static Hdf5Layout oldest(Hdf5Storage storage, ByteBuffer bytes) {
        int rank = bytes.get();
        int kind = bytes.get();
        bytes.position(8);
        if (kind == 0) {
            return new Compact(Bytes.take(
                    bytes, Bytes.skip(bytes, (long) Integer.BYTES * rank).getInt()));
        }
        return kind == 1 ? new Contiguous(storage.address(bytes)) : oldChunks(storage, rank, bytes);
    }

    private static Chunked oldChunks(Hdf5Storage storage, int rank, ByteBuffer bytes) {
        long address = storage.address(bytes);
        return new Chunked(lengths(bytes, rank, Integer.BYTES), OLD_TREE, address, false, Bytes.take(bytes, 0));
    }

    private static Chunked chunks(Hdf5Storage storage, ByteBuffer bytes) {
        int flags = bytes.get();
        int[] tile = lengths(bytes, bytes.get(), bytes.get());
        int index = bytes.get();
        ByteBuffer single = Bytes.take(bytes, index == SINGLE && (flags & 2) != 0 ? storage.getSizeOfLengths() + 4 : 0);
        // An index repeats these settings in its own header.
        int settings =
                switch (index) {
                    case SINGLE, IMPLICIT -> 0;
                    case FIXED -> 1;
                    case EXTENSIBLE -> 5;
                    case TREE -> 6;
                    default -> throw Limits.unsound("an index of an unknown kind");
                };
        return new Chunked(tile, index, storage.address(Bytes.skip(bytes, settings)), (flags & 1) != 0, single);
    }

    private static int[] lengths(ByteBuffer bytes, int count, int width) {
        int[] lengths = new int[count];
        Arrays.setAll(lengths, axis -> Math.toIntExact(Bytes.number(bytes, width)));
        return lengths;
    }
}
