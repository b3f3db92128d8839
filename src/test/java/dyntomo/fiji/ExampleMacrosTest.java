package dyntomo.fiji;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.SawLog;
import dyntomo.simulate.TubePhantom;
import dyntomo.tubes.TubeResults;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleMacrosTest {
    @TempDir
    Path folder;

    @BeforeAll
    static void needsADisplay() {
        Fixtures.assumeDisplay();
    }

    @Test
    void theFirstReconstructionIsClose() throws Exception {
        assertEquals(0, number("Relative error: (\\S+)", play("First_Reconstruction", "")), 0.12);
    }

    @Test
    void theBatchGoesOnPastBadFilesAndListsThem() throws Exception {
        Path scans = Files.createDirectory(folder.resolve("my scans"));
        Files.writeString(scans.resolve("a.tif"), "no image");
        Path good = Fixtures.save(
                StoredGeometry.image(
                        "b", Fixtures.scanOf(Phantom.HEART, 16, 4, 4).scan()),
                scans.resolve("b é.tif"));
        Files.copy(good, scans.resolve("c] size=2 x=[.tif"));
        Files.copy(good, scans.resolve("d.tif"));
        String said = play("Batch_Folder", scans.toString());
        Path results = scans.resolve("results");
        assertEquals(
                Set.of("failed.txt", "b é.tif-movie.tif", "d.tif-movie.tif"),
                Set.of(results.toFile().list()),
                said);
        assertEquals(
                List.of("a.tif", "c] size=2 x=[.tif"),
                Files.readAllLines(results.resolve("failed.txt")).stream()
                        .map(line -> line.split(": ")[0])
                        .sorted()
                        .toList());
    }

    @Test
    void theLiveScanTakesEveryFrame() throws Exception {
        Path incoming = Files.createDirectory(folder.resolve("incoming"));
        Scan scan = Fixtures.scanOf(Phantom.HEART, 16, 5, 4).scan();
        Files.writeString(
                incoming.resolve("angles.csv"), scan.geometry().angles().toString());
        IntStream.range(0, 5)
                .forEach(frame -> Fixtures.save(
                        Images.of("frame", scan.frame(frame).sinograms()), incoming.resolve("frame" + frame + ".tif")));
        assertEquals(5, number("(\\d+) frames, ", play("Live_Scan", incoming.toString())));
    }

    @Test
    void theLogsKnotsAreCounted() throws Exception {
        Hyperstack knots = new SawLog(128, 48, 1).labels(128, 48);
        double count = IntStream.range(0, 48)
                .boxed()
                .flatMapToDouble(slice -> Arrays.stream(Vectors.toDoubles(knots.plane(slice))))
                .max()
                .orElseThrow();
        assertEquals(count, number("(?m)^(\\d+) knots", play("Log_Knots", "")));
    }

    @Test
    void theVesselsNarrowingIsFound() throws Exception {
        double narrowest =
                new TubeResults(TubePhantom.draw(1, 128, 6.4, 1, 1)).summary(1).column("narrowest_slice")[0];
        String said = play("Vessel", "");
        assertEquals(narrowest, number("at slice (\\d+)", said), 6);
        assertEquals(50, number("loses (\\d+) %", said), 20);
    }

    private String play(String name, String argument) throws Exception {
        String macro = Path.of("macros", name + ".ijm").toAbsolutePath().toString();
        return Launcher.play(folder, "runMacro('" + macro + "', '" + argument + "');");
    }

    private static double number(String pattern, String said) {
        Matcher found = Pattern.compile(pattern).matcher(said);
        assertTrue(found.find(), said);
        return Double.parseDouble(found.group(1));
    }
}
