package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Ellipses;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Part;
import dyntomo.parts.Span;
import dyntomo.prepare.Cuts;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Simulation;
import ij.ImagePlus;
import ij.ImageStack;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stage that never stops, through the commands. */
class TurningTest {

    @TempDir
    Path folder;

    private Fixtures.Outcome run(Scan rotation, int split, String line) {
        Path scan = Fixtures.save(StoredGeometry.image("scan", rotation), folder.resolve("scan.tif"));
        Path frames = folder.resolve("frames.tif");
        Fixtures.run("prepare", "split=" + split, "input=" + scan, "output=" + frames);
        return Fixtures.run(
                (line + " size=40 pixel=1 input=" + frames + " output=" + folder.resolve("movie.tif")).split(" "));
    }

    private Fixtures.Outcome run(Changes change, int split, String line) {
        return run(change.scene().turning(Changes.VIEWS, 3.7, 2), split, line);
    }

    private double error(Changes change, int split) {
        return Fixtures.error(
                Fixtures.planes(folder.resolve("movie.tif")),
                change.scene().at(frame -> frame * split + split / 2).truth(Ellipses.GRID, Changes.VIEWS / split));
    }

    private ImagePlus open(String name) {
        return PictureFile.open(folder.resolve(name)).image();
    }

    @ParameterizedTest
    @CsvSource({
        "STILL, 5, still, 0.04",
        "SQUEEZED, 5, deformation, 0.06",
        "SQUEEZED, 1, deformation, 0.06",
        "SQUEEZED, 25, deformation, 0.06",
        "FILLING, 5, in-place|flow, 0.07"
    })
    void theSimplestModelThatHoldsIsTakenWhateverTheFrames(Changes change, int split, String model, double most) {
        Fixtures.Outcome outcome = run(change, split, "reconstruct");
        assertTrue(
                outcome.printed().get("model").matches(model), outcome.printed().toString());
        assertEquals(0, error(change, split), most);
        assertFalse(outcome.messages().contains("Warning"), outcome.messages());
        assertTrue(
                outcome.printed().get("verdict").contains("nearly as well"),
                outcome.printed().toString());
    }

    @Test
    void theFigureRanksModelsAsTheirErrorsDo() {
        List<double[]> results = Stream.of("still", "deformation", "cracking")
                .map(model -> new double[] {
                    run(Changes.CRACKED, 5, "reconstruct model=" + model).number("held_out_error"),
                    error(Changes.CRACKED, 5)
                })
                .toList();
        for (int richer = 1; richer < 3; richer++) {
            assertTrue(results.get(richer)[0] < results.get(richer - 1)[0]
                    && results.get(richer)[1] < results.get(richer - 1)[1]);
        }
    }

    @ParameterizedTest
    @CsvSource({"SQUEEZED, -0.1473", "TURNED, 0"})
    void theStrainIsThatOfTheSample(Changes change, double expected) {
        run(
                change,
                5,
                "reconstruct model=deformation strain=" + folder.resolve("strain.tif") + " displacement="
                        + folder.resolve("moved.tif"));
        ImagePlus strain = open("strain.tif");
        assertArrayEquals(new int[] {40, 40, 3, 1, 30}, strain.getDimensions());
        ToDoubleFunction<Integer> mean = channel -> IntStream.range(0, 400)
                .mapToDouble(point ->
                        strain.getStack().getProcessor(29 * 3 + channel).getf(10 + point % 20, 10 + point / 20))
                .average()
                .orElseThrow();
        assertArrayEquals(
                new double[] {0, expected, 0},
                Stream.of(1, 2, 3).mapToDouble(mean).toArray(),
                0.02);
        // The place 9.5 pixels above the middle sinks, or turns to the left.
        ImageStack moved = open("moved.tif").getStack();
        assertEquals(
                change == Changes.TURNED ? -3.2 : 1.55,
                moved.getProcessor(change == Changes.TURNED ? 59 : 60).getf(20, 10),
                0.3);
    }

    @Test
    void thePrintedKeysRepeatADeformationOnOneThread() {
        Map<String, String> printed = new TreeMap<>(
                run(Changes.SQUEEZED, 3, "reconstruct effort=fast").printed());
        Hyperstack first = Movie.copyOf(Fixtures.planes(folder.resolve("movie.tif")));
        printed.keySet().removeAll(List.of("held_out_error", "scan_noise", "verdict", "size", "pixel"));
        String line =
                printed.entrySet().stream().map(Object::toString).collect(Collectors.joining(" ", "reconstruct ", ""));
        assertFalse(Parallelization.runSingleThreaded(() -> run(Changes.SQUEEZED, 3, line))
                .printed()
                .containsKey("held_out_error"));
        Fixtures.assertSamePixels(first, Fixtures.planes(folder.resolve("movie.tif")));
    }

    @Test
    void aVolumeThatRisesIsFollowedInDepth() {
        Shape shape = new Shape(24, 24, 14, 8);
        Random random = new Random(4);
        double[][] balls = Stream.generate(() -> random.doubles(3, 5, 19).toArray())
                .limit(14)
                .toArray(double[][]::new);
        Hyperstack truth = Hyperstack.of(
                shape,
                plane -> Vectors.toFloats(IntStream.range(0, 576)
                        .mapToDouble(pixel -> Arrays.stream(balls)
                                .mapToDouble(ball -> Math.exp(-Math.pow(
                                        Math.hypot(
                                                        Math.hypot(
                                                                pixel % 24 - ball[0],
                                                                Math.floorDiv(pixel, 24) - ball[1]),
                                                        plane % 14
                                                                + 0.25 * Math.floorDiv(plane, 14)
                                                                - ball[2] / 2
                                                                - 1.5)
                                                / 1.8,
                                        4)))
                                .sum())
                        .toArray()));
        Scan scan = Simulation.of(
                        truth,
                        1,
                        new Geometry(new ParallelBeam(), new Detector(34, 1), Angles.golden(5, 8, 180)),
                        Progress.NONE)
                .withNoise(0.01, 1)
                .scan();
        Path input = Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
        Fixtures.run(("reconstruct model=deformation volume=true space_cells=2 time_cells=1 space_weight=0.05 "
                        + "softness=0 size=24 pixel=1 input="
                        + input + " output=" + folder.resolve("movie.tif") + " displacement="
                        + folder.resolve("moved.tif"))
                .split(" "));
        ImagePlus moved = open("moved.tif");
        assertEquals(
                -1.75,
                moved.getStack().getProcessor(moved.getStackIndex(3, 8, 8)).getf(12, 12),
                0.15);
        assertEquals(
                0,
                Fixtures.error(
                        Hyperstack.of(
                                new Shape(24, 24, 1, 1),
                                unused -> Fixtures.planes(folder.resolve("movie.tif"))
                                        .plane(7 * 14 + 6)),
                        Hyperstack.of(new Shape(24, 24, 1, 1), unused -> truth.plane(7 * 14 + 6))),
                0.15);
    }

    @Test
    void whatCannotBeFollowedIsTold() {
        Scan quick = Changes.PASSING
                .scene()
                .at(view -> (int) (75 + 74 * Math.sin(view / 4.0)))
                .turning(Changes.VIEWS, 3.7, 2);
        Fixtures.Outcome blurred = run(quick, 5, "reconstruct");
        assertTrue(blurred.messages().contains("too quickly"), blurred.toString());
        assertTrue(run(Changes.TURNED, Changes.VIEWS, "reconstruct").messages().contains("split="));
        assertFalse(run(Changes.STILL, Changes.VIEWS, "reconstruct").messages().contains("Warning"));
        assertTrue(run(Changes.STILL, 5, "filter rank=50").messages().contains("motion that is not there"));
    }

    @Test
    void grainsThatPassOnASlowStageAreToldOfThoughTheirViewsArePredicted() {
        Fixtures.Outcome outcome = run(Changes.PASSING, 5, "reconstruct");
        assertTrue(error(Changes.PASSING, 5) > 0.1);
        assertTrue(outcome.number("held_out_error") < 1.5 * outcome.number("scan_noise"), outcome.toString());
        assertTrue(outcome.messages().contains("seen from other sides"), outcome.messages());
        assertTrue(outcome.printed().get("verdict").contains("what moves is not"), outcome.toString());
    }

    @Test
    void thinnedViewsOfAStageThatTurnsBackwardsStayInTheirOrder() {
        Scan thinned = Cuts.thinned(Cuts.split(Changes.STILL.scene().turning(40, -3.7, 2), 10), 5);
        for (int frame = 0; frame < 4; frame++) {
            double[] times = thinned.geometry().times().ofFrame(frame);
            assertArrayEquals(Arrays.stream(times).sorted().toArray(), times);
            assertArrayEquals(
                    Vectors.scaled(-3.7, times), thinned.geometry().angles().ofFrame(frame), 1e-9);
        }
    }

    @Test
    void aRowThatMovesIsNotFrozenInSilence() {
        List<Scan> rows = Stream.of(Changes.STILL, Changes.TURNED, Changes.STILL)
                .map(change -> change.scene().turning(Changes.VIEWS, 3.7, 2))
                .toList();
        Scan scan = rows.get(0)
                .with(Hyperstack.of(
                        new Shape(Ellipses.BINS, Changes.VIEWS, 3, 1),
                        row -> rows.get((row + 1) % 3).sinograms().plane(0)));
        Fixtures.Outcome outcome = run(scan, 5, "reconstruct couple_rows=false");
        assertEquals("still", outcome.printed().get("model"));
        assertTrue(outcome.messages().contains("chosen on an excerpt"), outcome.messages());
    }

    @Test
    void liveShowsAStillSampleStill() {
        run(Changes.STILL, 5, "live");
        Hyperstack movie = Fixtures.planes(folder.resolve("movie.tif"));
        Part late = new Part(new Span(0, 1), new Span(10, 30));
        assertEquals(0, Fixtures.error(late.of(movie), Changes.STILL.scene().truth(Ellipses.GRID, 20)), 0.06);
    }

    @ParameterizedTest
    @CsvSource({
        "'schedule=step views=10 span=30 step=30', 5",
        "'schedule=golden views=5 span=180', 1",
        "'schedule=fixed views=10 span=30', "
    })
    void aPlanTellsItsTimeResolution(String keys, String frames) {
        assertEquals(
                frames,
                Fixtures.run(("plan output=" + folder.resolve("angles.csv") + " " + keys).split(" "))
                        .printed()
                        .get("time_resolution"));
    }

    @Test
    void aFilesTimeStampsOutliveTheSplit() {
        Path file = folder.resolve("scan.nx");
        try (WritableHdfFile written = HdfFile.write(file)) {
            WritableGroup entry = written.putGroup("entry");
            WritableGroup detector = entry.putGroup("instrument").putGroup("detector");
            float[][][] pictures = new float[5][1][8];
            IntStream.range(0, 5).forEach(picture -> Arrays.fill(pictures[picture][0], picture == 0 ? 900 : 500));
            detector.putDataset("data", pictures);
            detector.putDataset("image_key", new int[] {1, 0, 0, 0, 0});
            detector.putDataset("start_time", new double[] {100, 101, 102, 107, 108.5});
            entry.putGroup("sample").putDataset("rotation_angle", new double[] {0, 0, 45, 90, 135});
        }
        Fixtures.run("prepare", "split=2", "input=" + file, "output=" + folder.resolve("frames.tif"));
        assertEquals(
                new PerView(new double[][] {{0, 1}, {6, 7.5}}),
                StoredGeometry.scan(open("frames.tif")).geometry().times());
    }
}
