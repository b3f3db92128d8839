package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Ellipses;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.io.JobInputs;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.job.ResumableRun;
import dyntomo.job.Workers;
import dyntomo.linalg.Vectors;
import dyntomo.plan.Intake;
import dyntomo.plan.IntakeOptions;
import dyntomo.plan.Planner;
import dyntomo.plan.SharpPlan;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.ChangeOptions;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.SharpOptions;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.GridOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.variational.Constraints;
import ij.measure.Calibration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flawed scans through the commands, held against exact scenes. */
class FlawedScansTest {
    private static final int FRAMES = 8;
    private static final Geometry MOVIE = Ellipses.parallel(Angles.golden(7, FRAMES, 180));
    private static final Hyperstack TRUTH = Ellipses.BODY.truth(Ellipses.GRID, FRAMES);

    @TempDir
    Path folder;

    private Fixtures.Outcome last;

    private Hyperstack result(Scan scan, String line) {
        Path input = Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
        String grid = line.contains("size=") ? "" : " size=40 pixel=1";
        last = Fixtures.run((line + grid + " input=" + input + " output=" + folder.resolve("movie.tif")).split(" "));
        return Movie.copyOf(Fixtures.planes(folder.resolve("movie.tif")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"reconstruct", "live", "smooth rank=300", "all-at-once", "static method=tikhonov window=8"})
    void raysThatAreWorthNothingAreNotBelieved(String method) {
        Scan sound = Ellipses.BODY.counted(MOVIE, 1e4, 1);
        Movie values = Movie.copyOf(sound.sinograms());
        // A value as deep as this stands for a single count.
        IntStream.range(0, FRAMES)
                .forEach(frame -> values.plane(frame)[frame % 7 * Ellipses.BINS + 20 + 2 * frame] = 9);
        double before = Fixtures.error(result(sound, method), TRUTH);
        assertFalse(last.messages().contains("Warning"), last.messages());
        assertEquals(before, Fixtures.error(result(sound.with(values), method + " mend=false"), TRUTH), 0.25 * before);
        assertTrue(Fixtures.error(
                        result(
                                sound.with(values).withOpenBeam(null),
                                method + " mend=false" + (method.equals("reconstruct") ? " robust=0" : "")),
                        TRUTH)
                > 1.5 * before);
    }

    @Test
    void metalLeavesNoStreaksBesideIt() {
        Ellipses pinned = Ellipses.BODY.plus(new double[] {-6, 9, 2.5, 2.5, 1.5});
        float[] near = new Ellipses(frame -> List.of(new double[] {-6, 9, 5, 5, 1}))
                .truth(Ellipses.GRID, 1)
                .plane(0);
        UnaryOperator<Hyperstack> beside = movie -> Hyperstack.of(
                movie.shape(),
                frame -> Vectors.toFloats(IntStream.range(0, near.length)
                        .mapToDouble(pixel -> near[pixel] > 0 ? 0 : movie.plane(frame)[pixel])
                        .toArray()));
        assertEquals(
                0,
                Fixtures.error(
                        beside.apply(result(pinned.counted(MOVIE, 1e4, 6), "reconstruct")),
                        beside.apply(Movie.copyOf(TRUTH))),
                0.12);
    }

    @Test
    void theOpenBeamTravelsFromTheFlatThroughCutsAndFiles() {
        Scan scan = Ellipses.BODY.scan(MOVIE);
        Hyperstack counts = Hyperstack.of(
                scan.shape(),
                frame -> Vectors.toFloats(Vectors.map(
                        Vectors.toDoubles(scan.sinograms().plane(frame)), value -> 3000 * Math.exp(-value))));
        Path raw = Fixtures.save(StoredGeometry.image("raw", scan.with(counts)), folder.resolve("raw.tif"));
        Path ready = folder.resolve("ready.tif");
        assertEquals(
                6000,
                Fixtures.run("prepare", "log=true", "bin=2", "views=5", "input=" + raw, "output=" + ready)
                        .number("open_beam"));
        assertEquals(
                6000,
                Fixtures.run("geometry", "unit=mm", "input=" + ready, "output=" + raw)
                        .number("open_beam"));
        result(scan.with(Fixtures.scaled(40, scan.sinograms())).withOpenBeam(3000.0), "static method=tikhonov");
        assertEquals("false", last.printed().get("weighted"));
        assertTrue(last.messages().contains("were scaled"), last.messages());
    }

    @Test
    void rowsUnderAKalmanMethodShareTheirWeights() {
        Scan rows = Fixtures.rowsOf(Ellipses.BODY.scan(MOVIE), 2).withOpenBeam(100.0);
        List<Frame> both = Problem.of(rows, Ellipses.GRID).withSharedWeights().frame(List.of(0, 1), 3);
        assertArrayEquals(both.get(0).weights(), both.get(1).weights());
        double mean = (Math.exp(both.get(0).values()[28]) + Math.exp(both.get(1).values()[28])) / 200;
        assertEquals((0.01 + 0.0016) / (mean + 0.0016), both.get(0).weight(28), 1e-6);
    }

    @Test
    void theRobustTermCatchesWhatTheScreeningMisses() {
        Scan scan = Ellipses.BODY.counted(MOVIE, 1e4, 2);
        double sound = Fixtures.error(result(scan, "reconstruct"), TRUTH);
        Random random = new Random(3);
        IntStream.range(0, 24)
                .forEach(hit -> scan.sinograms()
                        .plane(hit % FRAMES)[random.nextInt(7) * Ellipses.BINS + 16 + random.nextInt(24)] -= 0.5f);
        assertEquals(sound, Fixtures.error(result(scan, "reconstruct mend=false"), TRUTH), 0.3 * sound);
        assertTrue(last.number("robust") > 0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"reconstruct", "live", "filter rank=300", "all-at-once", "static window=8", "static method=tv"})
    void aRegionIsThatPartOfTheWhole(String method) {
        Scan scan = Ellipses.BODY.counted(MOVIE, 1e4, 3);
        Hyperstack whole = result(scan, method);
        Grid region = new Grid(18, 1, 5, -4);
        Hyperstack part = Hyperstack.of(
                new Shape(18, 18, 1, FRAMES),
                frame -> Vectors.toFloats(IntStream.range(0, 18 * 18)
                        .mapToDouble(pixel -> whole.plane(frame)[(15 + pixel / 18) * 40 + 16 + pixel % 18])
                        .toArray()));
        Hyperstack truth = Ellipses.BODY.truth(region, FRAMES);
        assertEquals(
                0,
                Fixtures.error(result(scan, method + " size=18 pixel=1 centre_x=5 centre_y=-4"), truth),
                1.3 * Fixtures.error(part, truth));
        Calibration calibration =
                PictureFile.open(folder.resolve("movie.tif")).image().getCalibration();
        assertEquals(List.of(3.5, 4.5), List.of(calibration.xOrigin, calibration.yOrigin));
    }

    @Test
    void aWorkerSeesTheScanAsItWasTakenIn() {
        Scan rows = Fixtures.rowsOf(Ellipses.BODY.counted(MOVIE, 1e4, 4), 2).withOpenBeam(1e4);
        Movie values = Movie.copyOf(rows.sinograms());
        values.plane(5)[30] = -2;
        Scan scan = rows.with(values);
        Path mask = Fixtures.save(
                Images.of(
                        "mask",
                        Hyperstack.of(
                                new Shape(16, 16, 1, 1),
                                index -> Vectors.toFloats(IntStream.range(0, 256)
                                        .mapToDouble(pixel -> pixel)
                                        .toArray()))),
                folder.resolve("mask.tif"));
        String line =
                "reconstruct couple_rows=false effort=fast size=16 pixel=1 centre_x=3 maximum=0.07 support=" + mask;
        Hyperstack here = result(scan, line);
        Constraints known = new Constraints(true, 0.07, new Constraints.Within(Fixtures.planes(mask)));
        Planner planner = SharpPlan.planner(new SharpOptions(
                null, null, null, null, null, false, 1, Effort.FAST, false, null, known, ChangeOptions.AUTOMATIC));
        Intake intake =
                Intake.of(scan, 1, IntakeOptions.on(new GridOptions(16, 1.0, 3, 0)), planner.needs(), Progress.NONE);
        JobInputs inputs = new JobInputs(
                "reconstruct",
                Map.of(),
                Map.of(
                        "input",
                        StoredGeometry.virtual("scan", scan),
                        "support",
                        PictureFile.open(mask).image()),
                1);
        ResumableRun run = new ResumableRun(
                inputs.with(intake), folder.resolve("parts"), true, new Workers(new InThisProcess(), "here"));
        Fixtures.assertSamePixels(
                here,
                run.run(intake.scan(), intake.problem(), planner, Progress.NONE)
                        .result()
                        .images());
        run.end(true, Progress.NONE);
        assertFalse(Files.exists(folder.resolve("parts")));
    }

    @Test
    void aSignedObjectIsToldAndSolved() {
        Ellipses signed =
                new Ellipses(frame -> Ellipses.BODY.ofFrame().apply(frame).subList(1, 4));
        Scan scan = signed.scan(MOVIE);
        Hyperstack truth = signed.truth(Ellipses.GRID, FRAMES);
        for (String method : List.of("reconstruct", "static method=tv window=3", "live")) {
            double clipped = Fixtures.error(result(scan, method), truth);
            assertTrue(last.messages().contains("nonnegative=false"), method);
            assertEquals(0, Fixtures.error(result(scan, method + " nonnegative=false"), truth), clipped / 2);
            assertFalse(last.messages().contains("Warning"), last.messages());
        }
    }

    @Test
    void whatIsKnownMakesUpForMissingAngles() {
        Ellipses disc = new Ellipses(frame -> List.of(
                new double[] {0, 0, 17, 17, 0.04}, new double[] {5, 6, 4, 3, -0.04}, new double[] {-7, -4, 3, 4, -0.04
                }));
        Scan scan = disc.counted(Ellipses.parallel(Angles.turning(30, 1, 60, 0)), 1e5, 5);
        Hyperstack truth = disc.truth(Ellipses.GRID, 1);
        double blind = Fixtures.error(result(scan, "reconstruct"), truth);
        assertTrue(last.messages().contains("only 60 of 180 degrees"), last.messages());
        Hyperstack outline = new Ellipses(frame -> disc.ofFrame().apply(0).subList(0, 1)).truth(Ellipses.GRID, 1);
        Path mask = Fixtures.save(Images.of("mask", outline), folder.resolve("mask.tif"));
        Hyperstack known = result(scan, "reconstruct maximum=0.04 support=" + mask);
        assertEquals(0, Fixtures.error(known, truth), blind / 2);
        assertTrue(IntStream.range(0, 1600)
                .allMatch(pixel -> known.plane(0)[pixel] <= (outline.plane(0)[pixel] > 0 ? 0.04f : 0)));
        assertTrue(Fixtures.attempt(
                        "reconstruct",
                        "size=20",
                        "support=" + mask,
                        "input=" + folder.resolve("scan.tif"),
                        "output=" + folder.resolve("no.tif"))
                .messages()
                .contains("one plane of that size"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "reconstruct"})
    void anOffsetDetectorGivesTheWholeObjectFromAWholeTurn(String method) {
        Scan scan = Ellipses.BODY.scan(
                new Geometry(new ParallelBeam(), new Detector(26, 1, 4.3, false), Angles.turning(120, 1, 360, 0)));
        assertEquals(0, Fixtures.error(result(scan, method), Ellipses.BODY.truth(Ellipses.GRID, 1)), 0.09);
        assertFalse(last.messages().contains("Warning"), last.messages());
    }
}
