package dyntomo.command;

import static dyntomo.command.StoppedJobs.command;
import static dyntomo.command.StoppedJobs.only;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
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
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "3, 4, reconstruct couple_rows=false",
        "1, 140, reconstruct size=8 effort=fast model=flow",
        "1, 60, reconstruct size=8 effort=fast model=deformation",
        "10, 3, reconstruct size=8 couple_rows=true volume=false",
        "3, 140, reconstruct size=8 volume=true effort=fast model=flow",
        "3, 4, smooth passes=2 em=true motion=patch-dmd rank=30 start=tikhonov",
        "2, 5, filter motion=flow flow_start=3 rank=30",
        "2, 3, all-at-once iterations=5",
        "20, 4, static size=256 window=2",
        "1, 66, static size=256 method=reduced-bayes rank=10"
    })
    void aStoppedJobGoesOnToTheSamePixels(int rows, int frames, String job) throws IOException {
        String line = job + " input=" + scan(rows, frames, 1);
        TomographyCommand whole = command(line);
        whole.run(Progress.NONE);
        stopAfterOnePart(line + " output=" + output());
        assertFalse(Files.exists(output()));

        Fixtures.Outcome resumed = Fixtures.run((line + " output=" + output()).split(" "));
        assertTrue(resumed.messages().contains("Going on from 1 of"), resumed.messages());
        assertFalse(resumed.messages().contains("damaged"), resumed.messages());
        Fixtures.assertSamePixels(Images.planes((ImagePlus) whole.getOutput("output")), Fixtures.planes(output()));
        assertEquals(((Report) whole.getOutput("report")).entries(), resumed.printed());
        assertFalse(Files.exists(parts()));
    }

    @Test
    void theSlabsOfAConeJoinWithNoSeamAndAWorkerGivesTheSame() throws IOException {
        Geometry geometry =
                new Geometry(new FanBeam(2000, 3000).withCone(true), new Detector(12, 1.5), Angles.golden(8, 1, 360));
        Path scan = Fixtures.save(
                StoredGeometry.image("scan", new Balls(4, 0.1, frame -> List.of()).scan(geometry, 800, 1, 0)),
                folder.resolve("scan.tif"));
        String line = "reconstruct size=10 pixel=1 space_weight=0.01 time_weight=1 softness=0 input=" + scan;
        TomographyCommand whole = command(line);
        whole.run(Progress.NONE);
        Hyperstack rod = Images.planes((ImagePlus) whole.getOutput("output"));
        for (int slice = 0; slice < 800; slice++) {
            double mass = Arrays.stream(Vectors.toDoubles(rod.plane(slice))).sum();
            assertEquals(0.1 * Math.PI * 4 * 4, mass, 0.1, "slice " + slice);
        }
        stopAfterOnePart(line + " output=" + output());
        String said = Fixtures.run((line + " cluster=here output=" + output()).split(" "))
                .messages();
        assertTrue(said.contains("1 of 2") && !said.contains("copy"), said);
        Fixtures.assertSamePixels(rod, Fixtures.planes(output()));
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

        TomographyCommand resumed = command(line + " cluster=here output=" + output());
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        resumed.run(warnings);
        assertTrue(warnings.toString().contains("1 of 2"), warnings.toString());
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
        String line = "reconstruct couple_rows=false output=" + output() + " input=";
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

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theSampleOfEachFormatIsTakenUp(int format) throws IOException {
        Path stored = StoppedJobs.sample(format);
        StoppedJobs.copy(stored, parts());
        Fixtures.Outcome outcome = Fixtures.run((StoppedJobs.SAMPLE_JOB + " output=" + output()).split(" "));
        assertTrue(outcome.messages().contains("Going on from 1 of 2"), outcome.messages());
        assertFalse(outcome.messages().contains("damaged"), outcome.messages());
        assertTrue(Files.readString(stored.resolve("job.txt"))
                .contains((format == 1 ? "key.space_weight=" : "weights.space=")
                        + outcome.printed().get("space_weight") + "\n"));
        float[] first = new float[64];
        ByteBuffer.wrap(Files.readAllBytes(stored.resolve("part-0.raw")), format == 1 ? 12 : 20, 256)
                .asFloatBuffer()
                .get(first);
        assertArrayEquals(first, Fixtures.planes(output()).plane(0));
    }

    @Test
    void aNewerOrderIsRefusedAndKept() throws IOException {
        Path job = StoppedJobs.copy(StoppedJobs.sample(2), parts());
        Path order = job.resolve("job.txt");
        Files.writeString(order, Files.readString(order).replace("format=2", "format=3"));
        Fixtures.assertRefused(
                "newer format",
                () -> command(StoppedJobs.SAMPLE_JOB + " output=" + output()).run(Progress.NONE));
        assertEquals(Set.of("job.txt", "part-0.raw"), StoppedJobs.names(job));
    }

    @Test
    void aCheckpointFolderServesAResultThatIsNotSaved() throws IOException {
        String line = "reconstruct couple_rows=false input=" + scan(2, 3, 1) + " checkpoint=" + parts();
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
                        File[] jobs = parts().toFile().listFiles(File::isDirectory);
                        if (jobs != null && jobs.length > 0 && new File(jobs[0], "part-0.raw").exists()) {
                            throw new CancellationException();
                        }
                    }

                    @Override
                    public void warn(String message) {}
                }));
    }
}
