package dyntomo.command;

import static dyntomo.command.StoppedJobs.command;
import static dyntomo.command.StoppedJobs.names;
import static dyntomo.command.StoppedJobs.runWith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.shell.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A second run starts while the first stands still at a stage. */
class TwoRunsTest {
    @TempDir
    Path folder;

    @TempDir
    Path aside;

    private String job;
    private Path output;

    @BeforeEach
    void runTheJobAlone() {
        job = "reconstruct size=8 effort=fast input=" + StoppedJobs.scan(aside.resolve("scan.tif"), 2);
        output = folder.resolve("movie.tif");
        command(job + " output=" + aside.resolve("alone.tif")).run(Progress.NONE);
    }

    /** The refusals here come first, as they might drop the lock that the other process must then meet. */
    @ParameterizedTest
    @ValueSource(strings = {"Choosing settings", "Checking the parts", "Done"})
    void oneOutputIsRefusedHereAndInAnotherProcess(String stage) {
        String line = job + " output=" + output;
        runWith(line, stage, () -> {
            assertRefused(line);
            assertRefused(line + " smoothness=2");
            assertRefused(job + " output=" + folder.resolve("a.tif") + " report=" + output);
            String said = StoppedJobs.inProcess("256m", Shell.class, line.split(" "));
            assertTrue(said.startsWith("2 ") && said.contains("another run"), said);
        });
        assertUnharmed("movie.tif");
    }

    @Test
    void linksToTheFileAndToItsFolderAreSeenThrough() {
        Path byFile = link("link.tif", output);
        Path byFolder = link("link", folder).resolve("movie.tif");
        runWith(job + " output=" + output, "Saving", () -> {
            assertRefused(job + " output=" + byFile);
            assertRefused(job + " output=" + byFolder);
        });
        runWith(job + " output=" + byFile, "Saving", () -> assertRefused(job + " output=" + output));
        Fixtures.assertRefused(
                "another output",
                () -> command(job + " output=" + folder.resolve("new.tif") + " report="
                                + byFolder.resolveSibling("new.tif"))
                        .run(Progress.NONE));
        assertUnharmed("movie.tif");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Choosing settings", "Saving"})
    void aCheckpointFolderServesOneRunOfEachJob(String stage) {
        String shared = job + " checkpoint=" + folder;
        runWith(shared + " output=" + output, stage, () -> {
            assertRefused(shared);
            assertRefused(shared + " output=" + folder.resolve("second.tif"));
            command(shared + " smoothness=2 output=" + folder.resolve("other.tif"))
                    .run(Progress.NONE);
        });
        assertUnharmed("movie.tif", "other.tif");
    }

    @Test
    void aRunSparesTheDraftsOfItsNeighbour() {
        String longName = "m".repeat(230) + ".tif";
        runWith(job + " output=" + output, "Done", () -> {
            command(job + " output=" + folder.resolve("movie")).run(Progress.NONE);
            command(job + " output=" + folder.resolve(longName)).run(Progress.NONE);
        });
        assertUnharmed("movie.tif", "movie", longName);
    }

    private Path link(String name, Path target) {
        try {
            return Files.createSymbolicLink(aside.resolve(name), target);
        } catch (IOException unsupported) {
            return abort("Needs symbolic links");
        }
    }

    private static void assertRefused(String line) {
        Fixtures.assertRefused("another run", () -> command(line).run(Progress.NONE));
    }

    private void assertUnharmed(String... files) {
        Fixtures.assertSamePixels(Fixtures.planes(aside.resolve("alone.tif")), Fixtures.planes(output));
        assertEquals(Set.of(files), names(folder));
    }
}
