package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import io.jhdf.GlobalHeap;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The bytes of one HDF5 file, by the addresses that it uses. Nothing is mapped, since a map is never let go of. */
final class Hdf5Storage implements HdfBackingStorage {
    private final OpenFiles handles;
    private final Path file;
    private final long base;
    private final Superblock superblock;
    private final Map<Long, Hdf5Object> objects = new HashMap<>();
    private final Map<Long, GlobalHeap> heaps = new HashMap<>();

    Hdf5Storage(OpenFiles handles, Path file) throws IOException {
        this.handles = handles;
        this.file = file;
        long size = handles.size(file);
        if (size > Limits.LARGEST_FILE) {
            throw Limits.past(InputFiles.describe(file), "4 TB a file");
        }
        try (FileChannel channel = FileChannel.open(file)) {
            base = FileKind.hdf5Start(channel);
            if (base < 0) {
                throw new BadInputException(InputFiles.describe(file) + " is no HDF5 file. Copy it again.");
            }
            superblock = Superblock.readSuperblock(channel, base);
        }
        if (superblock.getEndOfFileAddress() > size) {
            throw Limits.cutShort(file);
        }
    }

    Path file() {
        return file;
    }

    Hdf5Object root() {
        return object(guarded(() -> superblock instanceof Superblock.SuperblockV0V1 old
                ? new SymbolTableEntry(this, old.getRootGroupSymbolTableAddress() - base).getObjectHeaderAddress()
                : ((Superblock.SuperblockV2V3) superblock).getRootGroupObjectHeaderAddress()));
    }

    /** The group or dataset at an address, which is the same object each time. */
    Hdf5Object object(long address) {
        return objects.computeIfAbsent(address, key -> guarded(() -> new Hdf5Object(this, address)));
    }

    /** What the next bytes point to in a global heap. */
    ByteBuffer fromHeap(ByteBuffer pointer) {
        long address = address(pointer);
        return Bytes.view(
                address <= 0
                        ? ByteBuffer.allocate(0)
                        : heaps.computeIfAbsent(address, key -> new GlobalHeap(this, address))
                                .getObjectData(pointer.getInt()));
    }

    /** Takes an address, which is -1 for none. */
    long address(ByteBuffer bytes) {
        return Bytes.numberOrNone(bytes, getSizeOfOffsets());
    }

    long length(ByteBuffer bytes) {
        return Bytes.numberOrNone(bytes, getSizeOfLengths());
    }

    /** A block that ends with a checksum, which is checked and left off. The length does not count it. */
    ByteBuffer checked(long address, long length) {
        ByteBuffer block = map(address, length + Integer.BYTES);
        ChecksumUtils.validateChecksum(block);
        return Bytes.take(block.rewind(), length);
    }

    <T> T guarded(Limits.Reading<T> reading) {
        return Limits.guarded(file, reading);
    }

    @Override
    public ByteBuffer readBufferFromAddress(long address, int length) {
        return map(address, length);
    }

    @Override
    public ByteBuffer map(long address, long length) {
        return mapNoOffset(address < 0 ? address : base + address, length);
    }

    @Override
    public ByteBuffer mapNoOffset(long address, long length) {
        return handles.read(file, address, length);
    }

    @Override
    public long getUserBlockSize() {
        return base;
    }

    @Override
    public Superblock getSuperblock() {
        return superblock;
    }

    @Override
    public FileChannel getFileChannel() {
        throw new UnsupportedOperationException("Only writing needs the channel");
    }

    @Override
    public int getSizeOfOffsets() {
        return superblock.getSizeOfOffsets();
    }

    @Override
    public int getSizeOfLengths() {
        return superblock.getSizeOfLengths();
    }

    @Override
    public void close() {
        // The handles are shared, and their owner closes them.
    }

    @Override
    public long size() {
        return handles.size(file);
    }

    @Override
    public boolean inMemory() {
        return false;
    }
}
