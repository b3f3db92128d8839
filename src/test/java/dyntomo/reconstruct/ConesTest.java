package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.plan.Outlook;
import dyntomo.plan.SharpPlan;
import dyntomo.prepare.Cuts;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.GridOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The main job on a cone, against solids whose integrals are exact. */
class ConesTest {
    private static final Grid GRID = new Grid(20, 1.5).withSlices(20, 0);
    private static final String KEYS = " size=20 slices=20 pixel=1.5";
    private static final int ROWS = 24;
    private static final double NOISE = 0.005;

    /** An endless rod with the lopsided balls in it. */
    private static final Balls TALL = new Balls(
            13, 0.04, frame -> Balls.LOPSIDED.balls().apply(0).stream().skip(1).toList());

    @TempDir
    Path folder;

    private static Geometry cone(Angles angles) {
        return new Geometry(new FanBeam(60, 120).withCone(true), new Detector(26, 3), angles);
    }

    private Fixtures.Outcome run(Scan scan, String keys) {
        Path input = Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
        return Fixtures.run(("reconstruct " + keys.strip() + " input=" + input + " output=" + output()).split(" "));
    }

    private static void assertSound(Fixtures.Outcome outcome) {
        assertFalse(outcome.messages().contains("Warning"), outcome.messages());
    }

    private Path output() {
        return folder.resolve("volume.tif");
    }

    private double error(Balls solid, Grid grid, int frames) {
        return Fixtures.volumeError(Fixtures.planes(output()), solid.truth(grid, frames));
    }

    @Test
    void aSkewedConeWithHitsGivesItsVolume() {
        Geometry geometry = new Geometry(
                new FanBeam(60, 120, 1, -2, 4, true),
                new Detector(28, 3, 14.2, true),
                Angles.golden(15, 1, 360),
                true,
                "mm",
                2.6,
                new Alignment(2, 12.4, null),
                null);
        Scan scan = Balls.LOPSIDED.scan(geometry, 28, 1, NOISE);
        assertSound(run(scan, KEYS));
        double sound = error(Balls.LOPSIDED, GRID, 1);
        assertEquals(0, sound, 0.1);
        assertEquals(1.5, PictureFile.open(output()).image().getCalibration().pixelDepth);

        scan.sinograms().plane(11)[3 * 28 + 12] -= 2;
        scan.sinograms().plane(15)[9 * 28 + 17] -= 2;
        assertTrue(run(scan, KEYS).messages().contains("Stray hits"));
        assertEquals(sound, error(Balls.LOPSIDED, GRID, 1), 0.05 * sound);
    }

    @Test
    void aSampleTallerThanTheConeHasNoBrightEndsAndWhatIsNotSeenIsTold() {
        Scan scan = TALL.scan(cone(Angles.golden(15, 1, 360)), 20, 1, NOISE);
        assertSound(run(scan, KEYS));
        Hyperstack volume = Fixtures.planes(output());
        double rod = Math.PI * 13 * 13 * 0.04 / 1.5 / 1.5;
        for (int end : new int[] {0, 19}) {
            // Only the views from its far side see a voxel of the very last slice.
            assertEquals(0.98, mass(volume, end) / rod, 0.025);
            assertEquals(1, mass(volume, end == 0 ? 1 : 18) / rod, 0.01);
        }
        assertTrue(run(scan, "size=20 slices=30 pixel=1.5").messages().contains("sees only slices 6 to 25"));
        assertEquals(0, mass(Fixtures.planes(output()), 4));
    }

    @Test
    void aBrightBorderOfThePicturesIsTold() {
        Scan scan = TALL.scan(cone(Angles.golden(15, 1, 360)), 20, 1, NOISE);
        Arrays.fill(scan.sinograms().plane(18), -0.4f);
        Arrays.fill(scan.sinograms().plane(19), -0.4f);
        String messages =
                run(scan, "size=8 space_weight=1 time_weight=1 softness=0").messages();
        assertTrue(messages.contains("first_row=1 last_row=18"), messages);
    }

    private static double mass(Hyperstack volume, int slice) {
        return Arrays.stream(Vectors.toDoubles(volume.plane(slice))).sum();
    }

    @Test
    void aRegionIsThatPartOfTheSample() {
        run(
                TALL.scan(cone(Angles.golden(20, 1, 360)), ROWS, 1, NOISE),
                "size=8 slices=6 pixel=1.5 centre_x=4.5 centre_y=1.5 centre_z=6 effort=fast");
        assertEquals(0, error(TALL, new Grid(8, 1.5, 4.5, 1.5, 6, 6), 1), 0.09);
    }

    @Test
    void raysFinerThanTheVoxelsAreJoined() {
        Geometry fine =
                new Geometry(new FanBeam(60, 120).withCone(true), new Detector(79, 1), Angles.golden(15, 1, 360));
        run(Balls.LOPSIDED.scan(fine, 74, 1, NOISE), KEYS);
        assertEquals(0, error(Balls.LOPSIDED, GRID, 1), 0.11);
    }

    /** The solid rises by 3, which is two slices. */
    private static Balls rising(int steps) {
        return new Balls(
                0,
                0,
                step -> Balls.LOPSIDED.balls().apply(0).stream()
                        .map(ball -> new double[] {
                            ball[0], ball[1], ball[2] + 3.0 * step / (steps - 1) - 1.5, ball[3], ball[4]
                        })
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"deformation space_cells=2 time_cells=1", "flow"})
    void aSolidThatRisesIsFollowedAndThePrintedKeysRepeatIt(String model) {
        Scan scan = rising(6).scan(cone(Angles.golden(5, 6, 360)), ROWS, 6, NOISE);
        Path moved = folder.resolve("moved.tif");
        Map<String, String> printed =
                new TreeMap<>(run(scan, "effort=fast model=" + model + " displacement=" + moved + KEYS)
                        .printed());
        assertEquals(0, error(rising(6), GRID, 6), 0.13);
        ImagePlus field = PictureFile.open(moved).image();
        assertEquals(
                -2, field.getStack().getProcessor(field.getStackIndex(3, 8, 6)).getf(13, 8), 0.5);

        Hyperstack first = Movie.copyOf(Fixtures.planes(output()));
        printed.keySet().removeAll(List.of("held_out_error", "scan_noise", "verdict"));
        String keys = printed.entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
        Parallelization.runSingleThreaded(() -> run(scan, keys));
        Fixtures.assertSamePixels(first, Fixtures.planes(output()));
    }

    @Test
    void theViewsOfATurningStageAreSolvedForInSteps() {
        Angles angles = new Angles(
                IntStream.range(0, 36).mapToDouble(view -> 11.0 * view).toArray());
        Scan frames = Cuts.split(Balls.LOPSIDED.scan(cone(angles), ROWS, 1, NOISE), 1);
        Fixtures.Outcome outcome = run(frames, "effort=fast model=in-place size=10 slices=10 pixel=3");
        assertEquals(3, outcome.number("step_views"));
        assertEquals(0, error(Balls.LOPSIDED, new Grid(10, 3).withSlices(10, 0), 36), 0.15);
    }

    @Test
    void rowsThatAreKeptApartAreTheLevelOnes() {
        Fixtures.Outcome outcome =
                run(TALL.scan(cone(Angles.golden(15, 1, 360)), 25, 1, NOISE), "size=20 pixel=1.5 couple_rows=false");
        assertTrue(outcome.messages().contains("level row, 13 of 25"), outcome.messages());
        assertEquals(0, error(TALL, GRID.withSlices(1, 0), 1), 0.12);
    }

    @Test
    void aJobOfHoursSaysSoBeforeItReadsAnything() {
        Scan scan = new Scan(
                Hyperstack.of(new Shape(2000, 1500, 2000, 1), plane -> {
                    throw new AssertionError("It was read.");
                }),
                new Geometry(
                        new FanBeam(100, 800).withCone(true), new Detector(2000, 0.2), Angles.golden(1500, 1, 360)));
        for (int size : new int[] {32, 512}) {
            Fixtures.Warnings warnings = new Fixtures.Warnings();
            Outlook.warnIfLong(
                    scan, new GridOptions(size, null, 0, 0), SharpPlan.planner(SharpOptions.AUTOMATIC), warnings);
            assertEquals(size > 32, warnings.toString().contains("will take roughly"), warnings.toString());
        }
    }

    @Test
    void aPhantomInAConeComesBack() {
        Path scan = folder.resolve("scan.tif");
        Path truth = folder.resolve("truth.tif");
        Fixtures.run(
                ("simulate phantom=still beam=cone sod=50 sdd=90 size=16 frames=1 views=24 pixel=0.6 roll=2 output="
                                + scan + " truth=" + truth)
                        .split(" "));
        Fixtures.run(("reconstruct size=16 slices=16 pixel=0.6 input=" + scan + " output=" + output()).split(" "));
        assertEquals(0, Fixtures.volumeError(Fixtures.planes(output()), Fixtures.planes(truth)), 0.15);
    }
}
