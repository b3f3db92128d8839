package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.fuzz.FuzzContract;
import dyntomo.scan.SystemMatrix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;

/** The matrix is damaged before it is packed, so that the checksum does not hide the damage from the parser. */
class StoredMatrixFuzzTest extends FuzzContract {
    @Override
    protected List<byte[]> samples(Path folder) throws IOException {
        SystemMatrix.Rows rows =
                new SystemMatrix.Rows(new int[] {0, 2, 2, 3}, new int[] {0, 3, 1}, new float[] {1, 0.5f, 2});
        byte[] packed = Base64.getDecoder().decode(StoredMatrix.text(new SystemMatrix(2, List.of(rows, rows))));
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            return List.of(in.readAllBytes());
        }
    }

    @Override
    protected void read(Path file) throws IOException {
        try (InputStream in = new DeflaterInputStream(Files.newInputStream(file))) {
            String text = Base64.getEncoder().encodeToString(in.readAllBytes());
            String again = StoredMatrix.text(StoredMatrix.parse(text));
            assertEquals(again, StoredMatrix.text(StoredMatrix.parse(again)));
        }
    }
}
