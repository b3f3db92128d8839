package dyntomo.io;

import dyntomo.base.FloatFiles;
import dyntomo.base.Table;
import dyntomo.parts.Piece;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/**
 * One finished part of a job. The file has, big-endian: the number of layers, of planes in a layer and of pixels in a
 * plane as 32-bit integers; every plane as floats; and then the table, if there is one, as CSV in UTF-8.
 */
record PartFile(Path path, Shape shape) {
    private static final int HEADER = 3 * Integer.BYTES;

    void write(Piece piece) {
        try (OutputFiles files = new OutputFiles()) {
            files.stage(path, stream -> {
                stream.write(ByteBuffer.allocate(HEADER)
                        .putInt(piece.layers().size())
                        .putInt(shape.planes())
                        .putInt(shape.planeSize())
                        .array());
                for (Hyperstack layer : piece.layers()) {
                    for (int plane = 0; plane < shape.planes(); plane++) {
                        for (byte[] bytes : FloatFiles.bytes(layer.plane(plane))) {
                            stream.write(bytes);
                        }
                    }
                }
                stream.write(Objects.toString(piece.table(), "").getBytes(StandardCharsets.UTF_8));
            });
            files.commit();
        }
    }

    /** The number of layers, or 0 if the file is missing or not whole. */
    int layers() {
        try (DataInputStream stream = new DataInputStream(Files.newInputStream(path))) {
            int layers = stream.readInt();
            boolean fits = stream.readInt() == shape.planes() && stream.readInt() == shape.planeSize();
            return fits && layers > 0 && Files.size(path) >= position(layers, 0) ? layers : 0;
        } catch (IOException unfinished) {
            return 0;
        }
    }

    Hyperstack layer(int layer) {
        return Hyperstack.of(shape, plane -> {
            try (FileChannel file = FileChannel.open(path)) {
                return FloatFiles.read(file, position(layer, plane), shape.planeSize());
            } catch (IOException failure) {
                throw InputFiles.unreadable(path, failure);
            }
        });
    }

    Optional<Table> table() {
        try (FileChannel file = FileChannel.open(path)) {
            byte[] text = Channels.newInputStream(file.position(position(layers(), 0)))
                    .readAllBytes();
            return text.length == 0
                    ? Optional.empty()
                    : Optional.of(Table.parse(new String(text, StandardCharsets.UTF_8)));
        } catch (IOException failure) {
            throw InputFiles.unreadable(path, failure);
        }
    }

    private long position(int layer, int plane) {
        return HEADER + ((long) layer * shape.planes() + plane) * shape.planeSize() * Float.BYTES;
    }
}
