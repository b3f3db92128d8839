package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Problem;
import dyntomo.projector.Projector;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.plugin.Duplicator;
import ij.process.FloatProcessor;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportMatrixTest {
    private static final Path SMALL = Samples.STORED.resolve("matrix.mat");
    private static final int SIZE = 8;

    private final Path folder;
    private final Samples samples;

    ImportMatrixTest(@TempDir Path folder) {
        this.folder = folder;
        samples = new Samples(folder);
    }

    @Test
    void theMatrixSurvivesDuplicateAndSaveAsTiff() {
        assertEquals("2", samples.imported(SMALL).printed().get("size"));
        Path copy = folder.resolve("copy.tif");
        assertTrue(
                new FileSaver(new Duplicator().run(IJ.openImage(samples.output().toString())))
                        .saveAsTiff(copy.toString()));
        assertSumsColumnsThenRows(copy);
        for (String command : List.of("geometry", "import")) {
            samples.run(command, copy, "pitch=3");
            assertSumsColumnsThenRows(samples.output());
        }
    }

    @Test
    void formatTwoStillOpensAndDamageIsRefused() {
        Path sample = Path.of("src/test/resources/formats/scan-2.tif");
        assertSumsColumnsThenRows(sample);
        ImagePlus image = IJ.openImage(sample.toString());
        Fixtures.assertRefused(
                "own system matrix", () -> StoredGeometry.scan(withProperties(image, image.createImagePlus())));
        String text = image.getProp("dyntomo.matrix");
        for (int place = 0; place < text.length() - 4; place++) {
            String changed =
                    text.substring(0, place) + (text.charAt(place) == 'x' ? 'Q' : 'x') + text.substring(place + 1);
            for (String damaged : List.of(text.substring(0, place), changed)) {
                image.setProp("dyntomo.matrix", damaged);
                Fixtures.assertRefused("system matrix", () -> StoredGeometry.scan(image));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "static method=tikhonov gamma=0.1",
                "smooth rank=20",
                "all-at-once method=tv iterations=20",
                "live",
                "reconstruct effort=fast"
            })
    void aMatrixGivesWhatItsGeometryGives(String line) throws IOException {
        Scan scan = Fixtures.scanOf(Phantom.HEART, SIZE, 3, 4).scan();
        Path plain = Fixtures.save(StoredGeometry.image("plain", scan), folder.resolve("plain.tif"));
        String[] words = (line + " size=" + SIZE + " pixel=1").split(" ", -1);
        String[] keys = Arrays.copyOfRange(words, 1, words.length);
        Hyperstack expected = samples.run(words[0], plain, keys);
        assertEquals(0, Fixtures.error(samples.run(words[0], withMatrix(scan), keys), expected), 0.01);
    }

    @ParameterizedTest
    @CsvSource({"static, method=fbp, method=tikhonov", "smooth, size=3, size=2", "live, pixel=2, pixel=1"})
    void whatTheMatrixRulesOutIsRefused(String command, String key, String advice) {
        Fixtures.Outcome outcome = samples.attempt(command, SMALL, key);
        assertEquals(2, outcome.status());
        assertTrue(
                outcome.messages().contains("own system matrix")
                        && outcome.messages().contains(advice),
                outcome.messages());
    }

    @Test
    void thePinballIsReconstructedFromOneViewAFrame() {
        Path file = Fixtures.outside("data/pinball-sim/data_30Time_1RandEach.mat");
        Hyperstack truth = samples.run("import", file, "dataset=image", "angles=0:1", "layout=sinograms");
        Hyperstack result = samples.run("reconstruct", file);
        assertEquals(0, Fixtures.error(result, Hyperstack.of(result.shape(), truth::plane)), 0.36);
    }

    private static ImagePlus withProperties(ImagePlus from, ImagePlus to) {
        to.setProcessor(new FloatProcessor(2, 1));
        to.setProperties(from.getPropertiesAsArray());
        return to;
    }

    private static void assertSumsColumnsThenRows(Path file) {
        Scan scan = StoredGeometry.scan(PictureFile.open(file).image());
        Problem problem = Problem.of(scan, scan.grid(null, null));
        float[][] expected = {{4, 6}, {6, 14}};
        for (int frame = 0; frame < 2; frame++) {
            assertArrayEquals(expected[frame], problem.projectors().apply(frame).project(new float[] {1, 2, 3, 4}));
            assertArrayEquals(expected[frame], scan.sinograms().plane(frame));
        }
    }

    /** A scan as MATLAB 7.3 stores it, with the projector's entries as a sparse block-diagonal matrix. */
    private Path withMatrix(Scan scan) throws IOException {
        Shape shape = scan.shape();
        List<Map<Integer, Double>> columns = Stream.<Map<Integer, Double>>generate(TreeMap::new)
                .limit((long) shape.frames() * SIZE * SIZE)
                .toList();
        for (int frame = 0; frame < shape.frames(); frame++) {
            Projector projector = new JosephProjector(scan.geometry(), frame, new Grid(SIZE, 1));
            int firstColumn = frame * SIZE * SIZE;
            for (int ray = 0; ray < shape.planeSize(); ray++) {
                int row = frame * shape.planeSize() + ray;
                projector.trace(
                        ray,
                        (pixel, weight) -> columns.get(firstColumn + pixel % SIZE * SIZE + pixel / SIZE)
                                .merge(row, weight, Double::sum));
            }
        }
        int[] starts = IntStream.concat(IntStream.of(0), columns.stream().mapToInt(Map::size))
                .toArray();
        Arrays.parallelPrefix(starts, Integer::sum);
        return samples.matlab73(root -> {
            WritableGroup matrix = root.putGroup("A");
            matrix.putAttribute("MATLAB_sparse", (long) shape.frames() * shape.planeSize());
            matrix.putDataset("jc", starts);
            matrix.putDataset(
                    "ir",
                    columns.stream()
                            .flatMap(column -> column.keySet().stream())
                            .mapToLong(row -> row)
                            .toArray());
            matrix.putDataset(
                    "data",
                    columns.stream()
                            .flatMap(column -> column.values().stream())
                            .mapToDouble(value -> value)
                            .toArray());
            root.putDataset(
                    "m",
                    Samples.cube(
                            shape.frames(),
                            shape.height(),
                            shape.width(),
                            at -> scan.sinograms().plane(at[0])[at[1] * shape.width() + at[2]]));
        });
    }
}
