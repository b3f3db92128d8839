package dyntomo.command;

import static dyntomo.command.StoppedJobs.names;
import static dyntomo.command.StoppedJobs.only;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A process is halted at a stage of its job. The same command must then give the same pixels, and leave no trace. */
class KillTest {
    private static final String JOB = "reconstruct size=8 effort=fast couple_rows=false";

    @TempDir
    Path folder;

    @TempDir
    Path aside;

    private Path scan;

    @BeforeEach
    void makeTheScan() {
        scan = StoppedJobs.scan(folder.resolve("scan.tif"), 3);
    }

    @ParameterizedTest
    @CsvSource({
        "Choosing settings, scan.tif, 0",
        "Reconstructing, job.txt, 0",
        "Reconstructing, part-1.raw, 2",
        "Checking the parts, part-2.raw, 3",
        "Saving, part-2.raw, 3",
        "Done, part-2.raw, 3"
    })
    void atEveryStage(String stage, String after, int finished) throws IOException {
        kill(JOB, stage, after);
        assertFalse(Files.exists(folder.resolve("movie.tif")));
        String messages = finish(JOB);
        assertEquals(finished > 0, messages.contains("Going on from " + finished + " of 3"), messages);
    }

    /** A result that is large for the heap is joined plane by plane, as it is saved. */
    @Test
    void whileJoining() throws IOException {
        String job = "static size=640";
        StoppedJobs.scan(scan, 17);
        String said = StoppedJobs.inProcess(
                "200m", StoppedJobs.class, "Saving", folder.toString(), "part-1.raw", line(job, folder));
        assertEquals("137 ", said);
        assertTrue(finish(job).contains("Going on from 2 of 2"));
    }

    @ParameterizedTest
    @ValueSource(strings = {JOB, "prepare"})
    void withoutACheckpoint(String job) throws IOException {
        StoppedJobs.scan(scan, 1);
        kill(job, "Saving", "scan.tif");
        assertEquals(1, drafts().size(), names(folder).toString());
        finish(job);
    }

    /** No progress is told between these steps, so the test takes the killed run's last steps for it. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void betweenTheStepsOfMovingTheOutputsAndDiscarding(int steps) throws IOException {
        kill(JOB, "Done", "part-2.raw");
        Path job = only(folder.resolve("movie.tif.parts"));
        assertEquals(2, drafts().size());
        for (Path draft : drafts().subList(0, Math.min(2, steps))) {
            String name = draft.getFileName().toString().contains("movie") ? "movie.tif" : "report.txt";
            Files.move(draft, folder.resolve(name));
        }
        List<List<String>> removals =
                List.of(List.of("part-1.raw"), List.of("part-0.raw", "part-2.raw"), List.of("job.txt"), List.of(""));
        for (List<String> removal : removals.subList(0, Math.max(0, steps - 2))) {
            for (String name : removal) {
                Files.delete(job.resolve(name));
            }
        }
        finish(JOB);
    }

    @Test
    void whileTheOrderIsWritten() throws IOException {
        kill(JOB, "Reconstructing", "job.txt");
        Path job = only(folder.resolve("movie.tif.parts"));
        Files.move(job.resolve("job.txt"), job.resolve(".dyntomo-job.txt.0123456789abcdef.part"));
        finish(JOB);
    }

    @Test
    void tidyingSparesWhatIsNotOurs() throws IOException {
        kill(JOB, "Done", "part-2.raw");
        Path notes = Files.writeString(only(folder.resolve("movie.tif.parts")).resolve("notes.txt"), "mine");
        List<String> others = List.of(
                "movie.tif.part", ".dyntomo-movie.tif.notes.part", ".dyntomo-movie.tif.2.tif.0123456789abcdef.part");
        for (String name : others) {
            Files.writeString(folder.resolve(name), "mine");
        }
        assertFalse(Fixtures.run(line(JOB, folder).split(" ")).messages().contains("unfinished job"));
        assertTrue(names(folder).containsAll(others));
        assertEquals(others.size() + 4, names(folder).size());
        assertEquals(Set.of("notes.txt"), names(notes.getParent()));
    }

    private void kill(String job, String stage, String after) {
        assertEquals(
                "137 ",
                StoppedJobs.inProcess("256m", StoppedJobs.class, stage, folder.toString(), after, line(job, folder)));
    }

    private String finish(String job) throws IOException {
        String messages = Fixtures.run(line(job, folder).split(" ")).messages();
        assertEquals(Set.of("scan.tif", "movie.tif", "report.txt"), names(folder));
        assertFalse(messages.contains("damaged") || messages.contains("unfinished job"), messages);
        Fixtures.run(line(job, aside).split(" "));
        Fixtures.assertSamePixels(
                Fixtures.planes(aside.resolve("movie.tif")), Fixtures.planes(folder.resolve("movie.tif")));
        assertEquals(Files.readString(aside.resolve("report.txt")), Files.readString(folder.resolve("report.txt")));
        return messages;
    }

    private List<Path> drafts() {
        return names(folder).stream()
                .filter(name -> name.endsWith(".part"))
                .sorted()
                .map(folder::resolve)
                .toList();
    }

    private String line(String job, Path into) {
        return job + " input=" + scan + " output=" + into.resolve("movie.tif") + " report="
                + into.resolve("report.txt");
    }
}
