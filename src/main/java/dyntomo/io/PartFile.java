package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.FloatFiles;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.parts.Piece;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One finished part of a job, in format 2: a header, each plane and the table, as blocks that each end in a checksum.
 * That also covers the owner and the block's position, so a sound block in the wrong place fails too.
 *
 * @param owner names the order, and the part's index in it
 */
record PartFile(Path path, Shape shape, String owner) {
    /** Negative in both halves, where format 1 has positive counts. */
    private static final long MAGIC = 0x894454508A000002L;

    private static final int HEADER = Long.BYTES + 2 * Integer.BYTES;
    private static final int CHECKSUM = Integer.BYTES;

    void write(Piece piece) {
        byte[] table = Objects.toString(piece.table(), "").getBytes(StandardCharsets.UTF_8);
        OutputFiles.write(path, stream -> {
            DataOutputStream out = new DataOutputStream(stream);
            writeBlock(out, 0, List.of(header(piece.layers().size(), table.length)));
            long block = 0;
            for (Hyperstack layer : piece.layers()) {
                for (int plane = 0; plane < shape.planes(); plane++) {
                    writeBlock(out, position(block++), FloatFiles.bytes(layer.plane(plane)));
                }
            }
            writeBlock(out, position(block), List.of(table));
        });
    }

    /** Gives nothing if the file is missing, is not this part's, or has a wrong header, length or table. */
    Optional<StoredPart> open() {
        try (FileChannel file = FileChannel.open(path)) {
            DataInputStream stream = new DataInputStream(Channels.newInputStream(file));
            long magic = stream.readLong();
            int layers = stream.readInt();
            int tableBytes = stream.readInt();
            long tableAt = position((long) layers * shape.planes());
            if (magic != MAGIC
                    || stream.readInt() != checksum(0, List.of(header(layers, tableBytes)))
                    || file.size() != tableAt + tableBytes + CHECKSUM) {
                return Optional.empty();
            }
            file.position(tableAt);
            byte[] text = stream.readNBytes(tableBytes);
            if (stream.readInt() != checksum(tableAt, List.of(text))) {
                return Optional.empty();
            }
            Table table = text.length == 0 ? null : Table.parse(new String(text, StandardCharsets.UTF_8));
            return Optional.of(new Opened(this, layers, table));
        } catch (IOException unfinished) {
            return Optional.empty();
        }
    }

    static BadInputException damaged(Path path) {
        return new BadInputException(InputFiles.describe(path) + " was damaged or removed while the job ran. Check "
                + "the disk, and run the same command again to solve that part anew.");
    }

    private record Opened(
            PartFile file, int layers, @Nullable Table table) implements StoredPart {
        @Override
        public Hyperstack layer(int layer) {
            return Hyperstack.of(
                    file.shape,
                    plane -> file.plane((long) layer * file.shape.planes() + plane)
                            .orElseThrow(() -> damaged(file.path)));
        }

        @Override
        public boolean isSound(Progress progress) {
            long blocks = (long) layers * file.shape.planes();
            for (long block = 0; block < blocks; block++) {
                progress.update("Checking the parts", (double) block / blocks);
                if (file.plane(block).isEmpty()) {
                    return false;
                }
            }
            return true;
        }
    }

    /** Counts planes through all layers. Gives nothing for one that is damaged or cannot be read. */
    private Optional<float[]> plane(long block) {
        try (FileChannel file = FileChannel.open(path)) {
            float[] values = FloatFiles.read(file, position(block), shape.planeSize());
            file.position(position(block + 1) - CHECKSUM);
            int stored = new DataInputStream(Channels.newInputStream(file)).readInt();
            return stored == checksum(position(block), FloatFiles.bytes(values))
                    ? Optional.of(values)
                    : Optional.empty();
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    private void writeBlock(DataOutputStream out, long position, Iterable<byte[]> runs) throws IOException {
        for (byte[] run : runs) {
            out.write(run);
        }
        out.writeInt(checksum(position, runs));
    }

    private int checksum(long position, Iterable<byte[]> runs) {
        CRC32C sum = new CRC32C();
        sum.update((owner + "/" + position + "/").getBytes(StandardCharsets.UTF_8));
        runs.forEach(sum::update);
        return (int) sum.getValue();
    }

    private static byte[] header(int layers, int tableBytes) {
        return ByteBuffer.allocate(HEADER)
                .putLong(MAGIC)
                .putInt(layers)
                .putInt(tableBytes)
                .array();
    }

    private long position(long block) {
        return HEADER + CHECKSUM + block * ((long) shape.planeSize() * Float.BYTES + CHECKSUM);
    }
}
