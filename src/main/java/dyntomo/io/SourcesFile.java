package dyntomo.io;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * Hands {@link Sources} from one run's driver to its workers. No other run reads it. It holds a mark, a ticket, the
 * sources, and the CRC-32C of all that.
 */
public record SourcesFile(Path file) {
    /** Its last byte is the version, which must be the same on every machine. */
    private static final long MAGIC = 0x894454538A000001L;

    private static final int HEADER = 2 * Long.BYTES;

    /** Each writing has a new ticket. */
    public void write(Sources sources) {
        OutputFiles.write(file, stream -> {
            CheckedOutputStream summed = new CheckedOutputStream(stream, new CRC32C());
            DataOutputStream out = new DataOutputStream(summed);
            out.writeLong(MAGIC);
            out.writeLong(new Random().nextLong());
            sources.writeTo(out);
            out.writeInt((int) summed.getChecksum().getValue());
        });
    }

    /** Tells one writing from another, and reads only that. Gives nothing if there is no file of this version. */
    public OptionalLong ticket() {
        try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
            return in.readLong() == MAGIC ? OptionalLong.of(in.readLong()) : OptionalLong.empty();
        } catch (IOException absent) {
            return OptionalLong.empty();
        }
    }

    /** Gives nothing if the file is missing, damaged or of another version. */
    public Optional<Sources> read() {
        try {
            byte[] bytes = Files.readAllBytes(file);
            int length = bytes.length - Integer.BYTES;
            if (length < HEADER || ByteBuffer.wrap(bytes).getLong() != MAGIC) {
                return Optional.empty();
            }
            CRC32C sum = new CRC32C();
            sum.update(bytes, 0, length);
            return ByteBuffer.wrap(bytes).getInt(length) == (int) sum.getValue()
                    ? Optional.of(
                            Sources.read(new DataInputStream(new ByteArrayInputStream(bytes, HEADER, length - HEADER))))
                    : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}
