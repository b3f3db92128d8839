package dyntomo.io;

import dyntomo.base.FloatFiles;
import dyntomo.base.Progress;
import dyntomo.base.Table;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A part in format 1, which has no checksums. The file has, big-endian: the number of layers, of planes in a layer and
 * of pixels in a plane as 32-bit integers; every plane as floats; and then the table, if there is one, as CSV.
 */
record PlainPart(
        Path path, Shape shape, int layers, @Nullable Table table) implements StoredPart {
    private static final int HEADER = 3 * Integer.BYTES;

    /** Far more than a line of a table, of which a part has a few for each plane. */
    private static final long TABLE_BYTES_A_PLANE = 1 << 14;

    /** Gives nothing unless every byte has its place in the format. */
    static Optional<StoredPart> open(Path path, Shape shape) {
        try (FileChannel file = FileChannel.open(path)) {
            DataInputStream stream = new DataInputStream(Channels.newInputStream(file));
            int layers = stream.readInt();
            double rest = file.size() - HEADER - layers * shape.bytes();
            if (stream.readInt() != shape.planes()
                    || stream.readInt() != shape.planeSize()
                    || layers < 1
                    || rest < 0
                    || rest > TABLE_BYTES_A_PLANE * shape.planes()) {
                return Optional.empty();
            }
            file.position(file.size() - (long) rest);
            String text = new String(stream.readAllBytes(), StandardCharsets.UTF_8);
            if (text.isEmpty()) {
                return Optional.of(new PlainPart(path, shape, layers, null));
            }
            return text.matches("[\\w,]+\n[\\w,.+\n-]*\n")
                    ? Optional.of(new PlainPart(path, shape, layers, Table.parse(text)))
                    : Optional.empty();
        } catch (IOException | IllegalArgumentException damage) {
            return Optional.empty();
        }
    }

    @Override
    public Hyperstack layer(int layer) {
        return Hyperstack.of(shape, plane -> {
            long before = (long) layer * shape.planes() + plane;
            try (FileChannel file = FileChannel.open(path)) {
                return FloatFiles.read(file, HEADER + before * shape.planeSize() * Float.BYTES, shape.planeSize());
            } catch (IOException failure) {
                throw InputFiles.unreadable(path, failure);
            }
        });
    }

    @Override
    public boolean isSound(Progress progress) {
        return true;
    }
}
