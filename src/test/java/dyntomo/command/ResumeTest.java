package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.io.Checkpoint;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.io.Tiffs;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResumeTest {
    private static final Path SAMPLE = Path.of("src/test/resources/formats/checkpoint-1");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "3, 4, reconstruct",
        "1, 140, reconstruct size=8 effort=fast",
        "10, 3, reconstruct size=8 couple_rows=true",
        "3, 4, smooth passes=2 em=true motion=patch-dmd rank=30 start=tikhonov",
        "2, 5, filter motion=flow flow_start=3 rank=30",
        "2, 3, all-at-once iterations=5",
        "20, 4, static size=256 window=2",
        "1, 66, static size=256 method=reduced-bayes rank=10"
    })
    void aStoppedJobGoesOnToTheSamePixels(int rows, int frames, String job) {
        String line = job + " input=" + scan(rows, frames, 1);
        TomographyCommand whole = command(line);
        whole.run(Progress.NONE);
        stopAfterOnePart(line + " output=" + output());
        assertFalse(Files.exists(output()));

        Fixtures.Outcome resumed = Fixtures.run((line + " output=" + output()).split(" "));
        assertTrue(resumed.messages().contains("Going on from 1 of"), resumed.messages());
        Fixtures.assertSamePixels(Images.planes((ImagePlus) whole.getOutput("output")), Fixtures.planes(output()));
        assertEquals(((Report) whole.getOutput("report")).entries(), resumed.printed());
        assertFalse(Files.exists(parts()));
    }

    @Test
    void everyOutputAndTheStartImageOfEachRowSurviveInAWorker() throws IOException {
        Path start = Fixtures.save(
                Images.of(
                        "start",
                        Hyperstack.of(new Shape(16, 16, 2, 1), row -> Vectors.toFloats(Vectors.filled(256, row)))),
                folder.resolve("start.tif"));
        Path scan = scan(2, 3, 1);
        String line = "smooth size=16 passes=2 em=true safeguard=false rank=20 uncertainty=true start=" + start
                + " input=" + scan;
        TomographyCommand whole = command(line);
        whole.run(Progress.NONE);
        stopAfterOnePart(line + " output=" + output());
        Checkpoint checkpoint = new Checkpoint(only(parts()));
        checkpoint.share("input", Tiffs.open(scan));
        checkpoint.share("start", Tiffs.open(start));
        PartWorker.solve(checkpoint.folder(), 1, Progress.NONE);

        TomographyCommand resumed = command(line + " output=" + output());
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        resumed.run(warnings);
        assertTrue(warnings.toString().contains("2 of 2"), warnings.toString());
        for (String key : List.of("output", "uncertainty")) {
            Fixtures.assertSamePixels(
                    Images.planes((ImagePlus) whole.getOutput(key)), Images.planes((ImagePlus) resumed.getOutput(key)));
        }
        assertEquals(
                whole.getOutput("table").toString(), resumed.getOutput("table").toString());
        assertArrayEquals(new double[] {1, 1, 2, 2}, ((Table) resumed.getOutput("table")).column("row"));
    }

    @Test
    void partsOfAnotherScanOrOtherSettingsAreNeitherUsedNorRemoved() throws IOException {
        String line = "reconstruct output=" + output() + " input=";
        stopAfterOnePart(line + scan(2, 3, 1));
        Path first = only(parts());
        String otherKeys = Fixtures.run((line + scan(2, 3, 1) + " smoothness=2").split(" "))
                .messages();
        String otherScan = Fixtures.run((line + scan(2, 3, 2)).split(" ")).messages();
        for (String messages : List.of(otherKeys, otherScan)) {
            assertFalse(messages.contains("Going on"), messages);
            assertTrue(messages.contains("unfinished job"), messages);
        }
        assertEquals(first, only(parts()));
    }

    @Test
    void aPartThatIsCutShortIsSolvedAgain() throws IOException {
        String line = "reconstruct input=" + scan(2, 3, 1) + " output=" + output();
        Fixtures.run(line.split(" "));
        Hyperstack whole = Movie.copyOf(Fixtures.planes(output()));
        stopAfterOnePart(line);
        Path part = only(parts()).resolve("part-0.raw");
        Files.write(part, Arrays.copyOf(Files.readAllBytes(part), 100));
        assertFalse(Fixtures.run(line.split(" ")).messages().contains("Going on"));
        Fixtures.assertSamePixels(whole, Fixtures.planes(output()));
    }

    @Test
    void theSampleOfFormatOneIsTakenUp() throws IOException {
        Path stored = only(SAMPLE.resolve("movie.tif.parts"));
        Path job = Files.createDirectories(parts().resolve(stored.getFileName().toString()));
        for (String name : List.of("job.txt", "part-0.raw")) {
            Files.copy(stored.resolve(name), job.resolve(name));
        }
        Fixtures.Outcome outcome =
                Fixtures.run("reconstruct", "input=" + SAMPLE.resolve("scan.tif"), "size=8", "output=" + output());
        assertTrue(outcome.messages().contains("Going on from 1 of 2"), outcome.messages());
        assertTrue(Files.readString(stored.resolve("job.txt"))
                .contains("key.space_weight=" + outcome.printed().get("space_weight") + "\n"));
        float[] first = new float[64];
        ByteBuffer.wrap(Files.readAllBytes(stored.resolve("part-0.raw")), 12, 256)
                .asFloatBuffer()
                .get(first);
        assertArrayEquals(first, Fixtures.planes(output()).plane(0));
    }

    @ParameterizedTest
    @CsvSource({"format=1, format=2, newer format", "end=true, '', damaged", "steps=, steps=x, damaged"})
    void aNewerOrDamagedOrderIsRefused(String sound, String changed, String cause) throws IOException {
        String line = "reconstruct input=" + scan(2, 3, 1) + " output=" + output();
        stopAfterOnePart(line);
        Path order = only(parts()).resolve("job.txt");
        Files.writeString(order, Files.readString(order).replace(sound, changed));
        Fixtures.assertRefused(cause, () -> command(line).run(Progress.NONE));
    }

    @Test
    void aCheckpointFolderServesAResultThatIsNotSaved() throws IOException {
        String line = "reconstruct input=" + scan(2, 3, 1) + " checkpoint=" + parts();
        Fixtures.assertRefused("no folder", () -> command(line).run(Progress.NONE));
        Files.createDirectory(parts());
        stopAfterOnePart(line);
        TomographyCommand resumed = command(line);
        resumed.run(Progress.NONE);
        assertEquals(6, ((ImagePlus) resumed.getOutput("output")).getStackSize());
        assertArrayEquals(new String[0], parts().toFile().list());
    }

    private Path output() {
        return folder.resolve("movie.tif");
    }

    private Path parts() {
        return folder.resolve("movie.tif.parts");
    }

    private Path scan(int rows, int frames, double factor) {
        Scan scan =
                Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 16, frames, 4).scan(), rows);
        return Fixtures.save(
                StoredGeometry.image("scan", new Scan(Fixtures.scaled(factor, scan.sinograms()), scan.geometry())),
                folder.resolve("scan.tif"));
    }

    private void stopAfterOnePart(String line) {
        assertThrows(
                CancellationException.class,
                () -> command(line).run(new Progress() {
                    @Override
                    public void update(String stage, double fraction) {
                        File[] jobs = parts().toFile().listFiles();
                        if (jobs != null && jobs.length > 0 && new File(jobs[0], "part-0.raw").exists()) {
                            throw new CancellationException();
                        }
                    }

                    @Override
                    public void warn(String message) {}
                }));
    }

    private static TomographyCommand command(String line) {
        String[] words = line.split(" ");
        TomographyCommand command = Commands.named(words[0]);
        Arrays.stream(words)
                .skip(1)
                .map(word -> word.split("=", 2))
                .forEach(sides -> command.setInput(sides[0], sides[1]));
        return command;
    }

    private static Path only(Path around) throws IOException {
        try (Stream<Path> inside = Files.list(around)) {
            List<Path> all = inside.toList();
            assertEquals(1, all.size(), all.toString());
            return all.get(0);
        }
    }
}
