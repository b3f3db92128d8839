package dyntomo.fiji;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import ij.measure.ResultsTable;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The quick forms of the papers' macros, run one after another in one ImageJ. */
class PaperMacrosTest {
    private static final String RESULTS = "my results";

    @TempDir
    static Path folder;

    @BeforeAll
    static void playAll() throws Exception {
        Fixtures.assumeDisplay();
        String macro = Stream.of("Hakkarainen", "Keating", "Springer", "Bresler")
                .map(name -> "runMacro('%s', 'quick %s');"
                        .formatted(Path.of("macros/papers", name + ".ijm").toAbsolutePath(), folder.resolve(RESULTS)))
                .collect(Collectors.joining("\n"));
        String said = Launcher.play(folder, macro + "print('finished');");
        assertTrue(said.endsWith("finished"), said);
    }

    @Test
    void moreModesAndMoreViewsLowerTheStaticError() throws IOException {
        ResultsTable ranks = table("hakkarainen-ranks");
        assertRising(
                ranks.getValue("full Tikhonov 120", 1),
                ranks.getValue("reduced Tikhonov 120", 1),
                ranks.getValue("reduced Tikhonov 20", 1),
                ranks.getValue("reduced Tikhonov 20", 0));
    }

    @Test
    void theFilterGathersViewsAndTheSmootherMendsItsStart() throws IOException {
        ResultsTable frames = table("hakkarainen-growing-4-views");
        assertEquals(12, frames.size());
        assertRising(
                frames.getValue("reconstruct", 11), frames.getValue("filter", 11), frames.getValue("Tikhonov", 11));
        assertRising(frames.getValue("smoother", 0), frames.getValue("filter", 0));
    }

    @Test
    void eachOfTheElevenMethodsHasARowOfItsOwn() throws IOException {
        ResultsTable methods = table("keating-11-views");
        assertEquals(
                "AAO AAO-ST AAO-OF IRKFS IRKFS-M1 IRKFS-M2 IRKFS-M3"
                        + " EMIRKFS EMIRKFS-M1 EMIRKFS-M2 EMIRKFS-M3 reconstruct",
                IntStream.range(0, methods.size())
                        .mapToObj(row -> methods.getStringValue("method", row))
                        .collect(Collectors.joining(" ")));
        double[] errors = methods.getColumn("error");
        assertTrue(Arrays.stream(errors).allMatch(error -> error > 0 && error < 1), Arrays.toString(errors));
        assertTrue(Arrays.stream(errors).distinct().count() >= 9, Arrays.toString(errors));
        // So small a job needs little more than Java itself.
        assertRising(15, methods.getValue("heap MB", 0), 65);
    }

    @Test
    void turningSourcesAndMoreModesGiveABetterLog() throws IOException {
        ResultsTable psnr = table("springer-psnr");
        assertRising(psnr.getValue("fixed", 1), psnr.getValue("quarter", 1), psnr.getValue("reconstruct", 1));
        assertRising(table("springer-ranks").getColumn("PSNR"));
        assertRising(table("springer-multi-otsu").getColumn("quarter"));
    }

    @Test
    void theTubesAreFoundWithinAPixel() throws IOException {
        ResultsTable one = table("bresler-table-1");
        assertEquals("fsrs frequencies=16", one.getStringValue("method", 2));
        assertRising(0, one.getValue("x", 2), 1, one.getValue("x", 0));
        ResultsTable three = table("bresler-three-tubes");
        int last = three.size() - 1;
        assertEquals(3, three.getValue("tubes", last));
        assertRising(0, three.getValue("y", last), 1);
        assertRising(0.9, three.getValue("share found", last));
    }

    @Test
    void thePlotsHaveColouredCurves() throws IOException {
        for (String name : List.of("hakkarainen-ranks", "keating-11-views-error", "springer-psnr", "bresler-track")) {
            BufferedImage plot =
                    ImageIO.read(folder.resolve(RESULTS).resolve(name + ".png").toFile());
            int[] pixels = plot.getRGB(0, 0, plot.getWidth(), plot.getHeight(), null, 0, plot.getWidth());
            assertTrue(Arrays.stream(pixels).anyMatch(pixel -> pixel == 0xff0072b2), name);
        }
    }

    private static ResultsTable table(String name) throws IOException {
        Path file = folder.resolve(RESULTS).resolve(name + ".csv");
        assertTrue(Files.exists(file), name);
        return ResultsTable.open(file.toString());
    }

    private static void assertRising(double... values) {
        assertTrue(
                IntStream.range(1, values.length).allMatch(index -> values[index - 1] < values[index]),
                Arrays.toString(values));
    }
}
