package dyntomo.shell;

import static dyntomo.Fixtures.attempt;
import static dyntomo.Fixtures.run;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
    private static final String SCAN = "input=test-images/blocks-scan.tif";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"SMOOTH", "RECONSTRUCT"})
    void thePrintedChoicesRepeatTheResultInAnyLocale(String command) throws IOException {
        Path first = folder.resolve("först one.tif");
        Path second = folder.resolve("second.tif");
        Fixtures.Outcome outcome = run(command, SCAN, "size=16", "output=" + first);
        outcome.printed().remove("held_out_error");
        Stream<String> choices =
                outcome.printed().entrySet().stream().map(entry -> entry.getKey() + "=" + entry.getValue());
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            run(Stream.concat(Stream.of(command, SCAN.replace("input", "INPUT"), "output=" + second), choices)
                    .toArray(String[]::new));
        } finally {
            Locale.setDefault(usual);
        }
        Fixtures.assertSamePixels(Fixtures.planes(first), Fixtures.planes(second));
    }

    @ParameterizedTest
    @CsvSource({
        "rnak=5, Did you mean rank",
        "noise=-1, noise=-1",
        "'noise=0,1', decimal point",
        "rank=2.5, whole number",
        "prior=laplace, power-law",
        "rank, key=value",
        "size=8 rank=65, from 1 to 64",
        "size=1024 rank=200000, memory",
        "size=8 SIZE=9, twice",
        "start=tikonov, start must be",
        "size=8 start=test-images/blocks-truth.tif, start image"
    })
    void badInputGetsOneMessageAndNoOutput(String options, String cause) {
        Fixtures.Outcome outcome = attempt(Stream.concat(
                        Stream.of("smooth", SCAN, "output=" + folder.resolve("movie.tif")),
                        Stream.of(options.split(" ")))
                .toArray(String[]::new));
        assertEquals(2, outcome.status());
        assertEquals(1, outcome.messages().lines().count());
        assertTrue(outcome.messages().contains(cause), outcome.messages());
        assertArrayEquals(new String[0], folder.toFile().list());
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path scan = Files.copy(Path.of("test-images/blocks-scan.tif"), folder.resolve("scan.tif"));
        Path link = Files.createSymbolicLink(folder.resolve("link.tif"), scan);
        assertTrue(attempt("geometry", "input=" + scan, "pitch=2", "output=" + link)
                .messages()
                .contains("overwrite"));
        assertTrue(attempt("geometry", "input=" + scan, "pitch=2").messages().contains("output=FILE"));
    }

    @Test
    void geometryKeepsTheKeysThatAreLeftOut() {
        Map<String, String> printed = run(
                        "geometry",
                        "input=test-images/growing-fan-scan.tif",
                        "axis=40",
                        "output=" + folder.resolve("a.tif"))
                .printed();
        assertEquals(
                List.of("40", "300", "3", "mm"),
                Stream.of("axis", "sdd", "tilt", "unit").map(printed::get).toList());
    }

    @Test
    void aSequenceAlongZStaysOnZWithItsSpacing() {
        Hyperstack frames = Fixtures.planes(Path.of("test-images/blocks-truth.tif"));
        ImagePlus volume =
                Images.reconstruction("volume", Hyperstack.of(new Shape(64, 64, 5, 1), frames::plane), 1, "mm");
        volume.getCalibration().pixelDepth = 2.5;
        Path scan = folder.resolve("scan.tif");
        Path result = folder.resolve("result.tif");
        run("simulate", "input=" + Fixtures.save(volume, folder.resolve("volume.tif")), "unit=mm", "output=" + scan);
        run("filter", "input=" + scan, "size=16", "pixel=4", "rank=30", "output=" + result);
        ImagePlus image = IJ.openImage(result.toString());
        assertArrayEquals(new int[] {16, 16, 1, 5, 1}, image.getDimensions());
        assertEquals(2.5, image.getCalibration().pixelDepth);
        assertEquals(4, image.getCalibration().pixelWidth);
        assertEquals("1/mm", image.getCalibration().getValueUnit());
    }

    @Test
    void noiseHasItsShareAndFollowsItsSeed() {
        Function<String, Path> simulated = options -> {
            Path file = folder.resolve(UUID.randomUUID() + ".tif");
            run(("simulate phantom=still size=32 frames=8 output=" + file + " " + options).split(" "));
            return file;
        };
        Path noisy = simulated.apply("noise=0.05 seed=4");
        assertEquals(
                0.05,
                run("compare", "input=" + noisy, "reference=" + simulated.apply("noise=0"))
                        .number("rre"),
                0.003);
        assertEquals(0, Fixtures.error(noisy, simulated.apply("noise=0.05 seed=4")));
        assertTrue(Fixtures.error(noisy, simulated.apply("noise=0.05 seed=5")) > 0.05);
    }

    @Test
    void anObjectWiderThanTheDetectorGetsAWiderGridAndNoBrightRim() {
        Path scan = folder.resolve("scan.tif");
        Path result = folder.resolve("result.tif");
        run("simulate", "phantom=still", "size=48", "frames=1", "views=60", "bins=30", "output=" + scan);
        Fixtures.Outcome outcome = run("reconstruct", "input=" + scan, "output=" + result);
        assertTrue(outcome.messages().contains("wider than the detector"));
        assertEquals(46, outcome.number("size"));
        // The object's value is 0.5 at the edge of the field of view.
        float rim = Fixtures.planes(result).plane(0)[26 * 46 + 8];
        run("reconstruct", "input=" + scan, "size=30", "output=" + result);
        float narrowRim = Fixtures.planes(result).plane(0)[18 * 30];
        assertTrue(rim > 0.25 && rim < 0.55 && narrowRim > 0.25 && narrowRim < 0.55, rim + " against " + narrowRim);
    }

    @Test
    void trackedTubesComeAsTablesPicturesAndAVolume() throws IOException {
        Function<String, String> file = name -> name.substring(0, name.indexOf('.')) + "=" + folder.resolve(name);
        run(
                "simulate",
                "phantom=tubes",
                "size=48",
                "frames=40",
                "angles=0:45",
                "views=4",
                "noise=0.5",
                file.apply("output.scan"),
                file.apply("truth.tif"),
                file.apply("table.true"));
        run(
                "tubes",
                "input=" + folder.resolve("output.scan"),
                "density=1",
                file.apply("output.tif"),
                file.apply("table.csv"),
                file.apply("outlines.tif"),
                file.apply("plot.tif"));
        List<String> rows = Files.readAllLines(folder.resolve("table.csv"));
        assertTrue(rows.get(0).startsWith("tube,slice,x,y,radius,"));
        assertEquals(Files.readAllLines(folder.resolve("table.true")).size(), rows.size());
        assertEquals(
                4,
                IJ.openImage(folder.resolve("outlines.tif").toString())
                        .getOverlay()
                        .size());
        ToDoubleFunction<String> volume = name -> Arrays.stream(
                        Vectors.toDoubles(Fixtures.planes(folder.resolve(name)).plane(5)))
                .sum();
        assertEquals(1, volume.applyAsDouble("output.tif") / volume.applyAsDouble("truth.tif"), 0.15);
    }

    @Test
    void helpListsTheKeysWithTheirDefaults() {
        assertEquals("auto", run("smooth", "--help").printed().get("model_noise"));
        assertEquals("0", run("smooth", "--help").printed().get("ridge"));
    }
}
