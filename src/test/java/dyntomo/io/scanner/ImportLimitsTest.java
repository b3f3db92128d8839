package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

@Timeout(60)
class ImportLimitsTest {
    private final Path folder;
    private final Samples samples;

    ImportLimitsTest(@TempDir Path folder) {
        this.folder = folder;
        samples = new Samples(folder);
    }

    @ParameterizedTest
    @CsvSource({
        "links.nxs, loop, 16 links",
        "links.nxs, circle, 16 links",
        "links.nxs, remote, not a local file",
        "hollow.h5, exchange, holds less than it claims",
        "hollow.h5, exchange_1, past the limit"
    })
    void endlessLinksAndFalseSizesAreRefused(String file, String dataset, String cause) {
        samples.assertRefused(cause, Samples.STORED.resolve(file), "dataset=" + dataset);
    }

    @Test
    void aLinkedFileThatWasLeftBehindIsNamed() throws IOException {
        samples.assertRefused(
                "images.h5\", which is missing",
                Files.copy(Samples.STORED.resolve("links.nxs"), folder.resolve("alone.nxs")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"images.h5", "matrix.mat"})
    void aFileThatIsCutShortIsRefused(String name) throws IOException {
        byte[] whole = Files.readAllBytes(Samples.STORED.resolve(name));
        for (int length : new int[] {100, 150, whole.length / 2, whole.length - 1}) {
            samples.assertRefused(
                    "cut short", Files.write(folder.resolve(name), Arrays.copyOf(whole, length)), "angles=0:45");
        }
    }

    @Test
    void aMatlabArrayThatLiesAboutItsSizeIsRefused() throws IOException {
        // After the header come the variable's tag, its flags, its lengths at 160, its name, and its values' tag.
        ByteBuffer bytes = ByteBuffer.wrap(uncompressed()).order(ByteOrder.nativeOrder());
        samples.assertRefused(
                "number of elements",
                Files.write(folder.resolve("a.mat"), bytes.putInt(160, 40_000).array()));
        samples.assertRefused(
                "less than it claims",
                Files.write(folder.resolve("b.mat"), bytes.putInt(180, 1 << 30).array()));
    }

    @Test
    void structuresCannotNestWithoutEnd() throws IOException {
        Struct nest = Mat5.newStruct().set("leaf", Mat5.newMatrix(2, 2));
        for (int depth = 0; depth < 40; depth++) {
            nest = Mat5.newStruct().set("inner", nest);
        }
        samples.assertRefused("32 levels", samples.matlab5(Mat5.newMatFile().addArray("nest", nest)));
    }

    @Test
    void changedBytesNeverCauseAFault() throws IOException {
        Random random = new Random(5);
        int refused = 0;
        for (byte[] whole : List.of(
                uncompressed(),
                Files.readAllBytes(Samples.STORED.resolve("matrix.mat")),
                Files.readAllBytes(Samples.STORED.resolve("images.h5")))) {
            for (int trial = 0; trial < 60; trial++) {
                byte[] changed = whole.clone();
                changed[random.nextInt(Math.min(changed.length, 500))] = (byte) random.nextInt();
                Fixtures.Outcome outcome =
                        samples.attempt("import", Files.write(folder.resolve("changed"), changed), "angles=0:45");
                assertNotEquals(1, outcome.status(), outcome.messages());
                refused += outcome.status() == 2 ? 1 : 0;
            }
        }
        assertTrue(refused > 30, refused + " refused");
    }

    private byte[] uncompressed() throws IOException {
        Path file = folder.resolve("plain.mat");
        try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
            Mat5.newWriter(sink)
                    .setDeflateLevel(0)
                    .writeMat(Mat5.newMatFile().addArray("y", Samples.matrix(index -> index, 4, 3)));
        }
        return Files.readAllBytes(file);
    }
}
