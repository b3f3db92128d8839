package dyntomo.fiji;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dyntomo.Fixtures;
import dyntomo.io.Tiffs;
import ij.IJ;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher, and macros in a real ImageJ, each in a process of its own. */
class LauncherTest {
    private static final Path SCAN = Path.of("test-images/blocks-scan.tif").toAbsolutePath();

    @TempDir
    Path folder;

    @Test
    void aMacroGivesTheShellsPixels() throws Exception {
        Fixtures.assumeDisplay();
        play("open('" + SCAN + "'); run('Set Scan Geometry...', 'pitch=1'); run('Duplicate...', 'duplicate');"
                + "run('Kalman Smoother...', 'size=32 rank=60'); saveAs('Tiff', '" + folder.resolve("macro.tif")
                + "');");
        Fixtures.run("smooth", "input=" + SCAN, "size=32", "rank=60", "output=" + folder.resolve("shell.tif"));
        Fixtures.assertSamePixels(
                Fixtures.planes(folder.resolve("shell.tif")), Fixtures.planes(folder.resolve("macro.tif")));
    }

    @Test
    void badInputStopsAMacroAndSaysWhy() throws Exception {
        Fixtures.assumeDisplay();
        String said = play("newImage('bare', '32-bit', 8, 4, 2); run('Kalman Filter...', 'size=8'); print('went on');");
        assertTrue(said.contains("no scan geometry") && !said.contains("went on"), said);
    }

    @Test
    void theExampleMacroReconstructsAPhantom() throws Exception {
        Fixtures.assumeDisplay();
        Matcher error = Pattern.compile("rre=(\\S+)")
                .matcher(play(Files.readString(Path.of("macros/First_Reconstruction.ijm"))));
        assertTrue(error.find());
        assertEquals(0, Double.parseDouble(error.group(1)), 0.25);
    }

    @Test
    void theLogPapersMacroRuns() throws Exception {
        Fixtures.assumeDisplay();
        String said = play("runMacro('" + Path.of("macros/Log_Paper.ijm").toAbsolutePath() + "', '300');");
        assertTrue(said.contains("ridge=0.5") && said.contains("start=tikhonov"), said);
        Matcher error = Pattern.compile("rre=(\\S+)").matcher(said);
        assertTrue(error.find(), said);
        assertEquals(0, Double.parseDouble(error.group(1)), 0.45);
    }

    @Test
    void aRecordedDialogReplaysToTheSamePixels() throws Exception {
        Fixtures.assumeDisplay();
        String unit = "a\"); b\\";
        List<String> line = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                DialogUser.class.getName(),
                SCAN.toString(),
                unit);
        String said = finish(new ProcessBuilder(line)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start());
        assertTrue(said.contains("live window grew"), said);
        play("open('" + SCAN + "');" + Files.readString(folder.resolve("recorded.ijm")) + "saveAs('Tiff', '"
                + folder.resolve("replayed.tif") + "');");
        Fixtures.assertSamePixels(
                Fixtures.planes(folder.resolve("dialog.tif")), Fixtures.planes(folder.resolve("replayed.tif")));
        assertEquals(
                Tiffs.open(folder.resolve("dialog.tif")).getCalibration().getUnit(),
                Tiffs.open(folder.resolve("replayed.tif")).getCalibration().getUnit());
    }

    @Test
    void aSignalCancelsTheJobAndLeavesNothing() throws Exception {
        Process process = start("filter", "input=" + SCAN, "size=128", "rank=4000", "output=movie.tif");
        // The first line of progress shows that the job is under way.
        process.inputReader()
                .lines()
                .filter(line -> line.endsWith("%"))
                .findFirst()
                .orElseThrow();
        process.toHandle().destroy();
        assertTrue(process.inputReader().lines().anyMatch(line -> line.equals("Cancelled.")));
        assertNotEquals(0, process.waitFor());
        assertArrayEquals(new String[0], folder.toFile().list());
    }

    private String play(String macro) throws Exception {
        return finish(start(
                "imagej",
                "-batch",
                Files.writeString(folder.resolve("macro.ijm"), macro).toString()));
    }

    private static String finish(Process process) throws Exception {
        try {
            assertTrue(process.waitFor(5, TimeUnit.MINUTES), "ImageJ is waiting for something");
            return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        } finally {
            process.destroyForcibly();
        }
    }

    private Process start(String... words) throws IOException {
        assumeFalse(IJ.isWindows(), "The launcher needs bash");
        List<String> line = Stream.concat(
                        Stream.of(Path.of("dyntomo").toAbsolutePath().toString()), Stream.of(words))
                .toList();
        return new ProcessBuilder(line)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
    }
}
