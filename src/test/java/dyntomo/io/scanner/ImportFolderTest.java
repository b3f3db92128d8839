package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportFolderTest {
    private static final int VIEWS = 12;
    private static final Shape SHAPE = new Shape(7, VIEWS, 3, 1);

    private final Path folder;
    private final Samples samples;

    ImportFolderTest(@TempDir Path around) throws IOException {
        folder = Files.createDirectory(around.resolve("dark room"));
        samples = new Samples(around);
    }

    @ParameterizedTest
    @CsvSource({
        "tomo_%03d, flat_%03d, dark_%03d",
        "scan_%06d, io%06d, di%06d",
        "dark_oak_%d, dark_oak_FlatField%d, dark_oak_dark%d",
        "flatworm%d, flatworm-refHST%d, flatworm-darkend%d",
        "projections/a%d, flats/a%d, dark current/a%d",
        "s2_%d, s2_I0_%d, s2_df_%d"
    })
    void flatsAndDarksAreToldByName(String view, String flat, String dark) {
        for (int index = 0; index < VIEWS; index++) {
            save(view.formatted(index), pages(index, 1, false, value -> 100 + 900 * Math.exp(-value)));
        }
        for (int index = 0; index < 2; index++) {
            save(flat.formatted(index), pages(0, 2, false, value -> 1000));
            save(dark.formatted(index), pages(0, 1, false, value -> 100));
        }
        Samples.Result result = samples.imported(folder, "angles=0:15").assertQuiet();
        Samples.assertIntegrals(SHAPE, result.scan().sinograms());
        assertEquals(
                List.of("4", "2"),
                List.of(result.printed().get("flats"), result.printed().get("darks")));
        assertTrue(result.printed()
                .get("dark_files")
                .startsWith(Path.of(dark.formatted(0)).getFileName() + ".tif to"));
    }

    @ParameterizedTest
    @CsvSource({"5, cam_0", "4, cam_0", "5, cam"})
    void filesOfManyPagesAreJoined(int pages, String first) {
        for (int view = 0; view < VIEWS; view += pages) {
            save(view == 0 ? first : "cam_" + view / pages, pages(view, Math.min(pages, VIEWS - view), true, x -> x));
        }
        Samples.Result result = samples.imported(folder, "angles=0:15", "layout=sideways");
        Samples.assertIntegrals(SHAPE, result.assertQuiet().scan().sinograms());
    }

    @Test
    void filesThatEachSpanATurnStayFrames() {
        IntStream.range(0, 3).forEach(frame -> save("frame" + frame, pages(0, 4, false, x -> x)));
        assertEquals(
                new Shape(7, 4, 3, 3),
                samples.imported(folder, "angles=0:45", "layout=projections")
                        .scan()
                        .shape());
        assertEquals(
                SHAPE,
                samples.imported(folder, "angles=0:45", "layout=projections", "join=true")
                        .scan()
                        .shape());
        assertEquals(
                3,
                samples.imported(folder, "angles=0:15", "layout=projections", "join=false")
                        .scan()
                        .shape()
                        .frames());
    }

    @ParameterizedTest
    @ValueSource(strings = {"scan_%.2f_%03d", "s7 %.1fdeg n%d", "x-%.3f-%d", "%2$d_angle%1$.1f"})
    void theRunningNumberOrdersAndTheOtherIsTheAngle(String pattern) {
        double[] angles = IntStream.range(0, VIEWS)
                .mapToDouble(view -> view * 111.5 % 180 - 90)
                .toArray();
        for (int view = 0; view < VIEWS; view++) {
            save(String.format(Locale.ROOT, pattern, angles[view], view + 1), pages(view, 1, false, x -> x));
        }
        Scan scan = samples.imported(folder).assertQuiet().scan();
        Samples.assertIntegrals(SHAPE, scan.sinograms());
        assertArrayEquals(angles, scan.geometry().angles().ofFrame(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"angle", "nested", "clock"})
    void otherPlainOrdersNeedNoKey(String kind) {
        for (int view = 0; view < VIEWS; view++) {
            String name =
                    switch (kind) {
                        case "angle" -> "at_" + (7.5 * view - 40);
                        case "nested" -> "turn" + view / 4 + "_view" + view % 4;
                        default ->
                            "2031-05-03_09-" + (20 + view * 25 / 60) + "-"
                                    + String.valueOf(100 + view * 25 % 60).substring(1);
                    };
            save(name, pages(view, 1, false, x -> x));
        }
        Samples.Result result = samples.imported(folder, "angles=0:15", "layout=projections");
        Samples.assertIntegrals(SHAPE, result.assertQuiet().scan().sinograms());
    }

    @Test
    void anUnclearOrderIsAskedForAndAStrayFileIsNamed() {
        for (int view = 0; view < VIEWS; view++) {
            save("a" + view * 70 % 180 + "_" + 3 * view, pages(view, 1, false, x -> x));
        }
        save("preview", pages(0, 1, true, x -> x));
        samples.assertRefused("Give order_by", folder, "angles=0:15");
        Samples.Result result = samples.imported(folder, "angles=0:15", "order_by=2");
        Samples.assertIntegrals(SHAPE, result.scan().sinograms());
        result.assertSaid("left out: \"preview.tif\"");
    }

    @Test
    void inspectReadsNoPixelsAndOnlyWarnsOfAnEmptyFolder() {
        assertTrue(samples.inspected(folder).messages().contains("no TIFF or PNG"));
        IntStream.range(0, VIEWS).forEach(view -> save("p" + 15 * view, pages(view, 1, false, x -> Double.NaN)));
        Map<String, String> printed = samples.inspected(folder).printed();
        assertEquals(
                List.of("7", "12", "3", "1", "names", "165"),
                Stream.of("bins", "views", "rows", "frames", "angles", "angle_range")
                        .map(printed::get)
                        .toList());
        samples.assertRefused("NaN", folder);
    }

    private static Hyperstack pages(int first, int count, boolean sideways, DoubleUnaryOperator recorded) {
        return Hyperstack.of(
                new Shape(sideways ? 3 : 7, sideways ? 7 : 3, count, 1),
                page -> Vectors.toFloats(IntStream.range(0, 21)
                        .mapToDouble(pixel -> sideways
                                ? Samples.integral(pixel / 3, first + page, pixel % 3)
                                : Samples.integral(pixel % 7, first + page, pixel / 7))
                        .map(recorded)
                        .toArray()));
    }

    private void save(String name, Hyperstack pages) {
        Path file = folder.resolve(name + ".tif");
        file.getParent().toFile().mkdirs();
        Fixtures.save(Images.of("", pages), file);
    }
}
