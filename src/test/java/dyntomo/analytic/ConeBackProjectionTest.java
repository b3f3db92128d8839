package dyntomo.analytic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.parts.Span;
import dyntomo.projector.Window;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The scans are the exact chords of balls, so no projector is involved. */
class ConeBackProjectionTest {
    private static final FanBeam CONE = new FanBeam(80, 160, 0, 0, 0, true);
    private static final Detector DETECTOR = new Detector(44, 2);
    private static final Angles TURN = Angles.turning(61, 1, 360, 0);
    private static final Geometry PLAIN = new Geometry(CONE, DETECTOR, TURN);
    private static final int ROWS = 36;
    private static final Grid GRID = new Grid(32, 1).withSlices(30, 0);
    private static final Scan SCAN = Balls.LOPSIDED.scan(PLAIN, ROWS, 1, 0);
    private static final Hyperstack TRUTH = Balls.LOPSIDED.truth(GRID, 1);
    private static final double LIMIT = 0.1;

    static Stream<Geometry> geometries() {
        Angles uneven = new Angles(
                new Random(3).doubles(150).map(u -> 360 * u * (0.5 + u / 2)).toArray());
        return Stream.of(
                PLAIN,
                PLAIN.withAngles(uneven),
                PLAIN.withAngles(Angles.turning(91, 1, 360, 0)).withDetector(new Detector(28, 2, 6.2, false)),
                PLAIN.withRowPitch(2.2).withAlignment(new Alignment(5, 19.3, null)),
                new Geometry(new FanBeam(80, 160, 9, -6, 20, true), new Detector(64, 2), TURN),
                new Geometry(new FanBeam(80, 160, -5, 4, -15, true), new Detector(56, 2, 25.4, true), TURN, true, "mm")
                        .withAlignment(new Alignment(-4, 16.2, null)));
    }

    @ParameterizedTest
    @MethodSource("geometries")
    void ballsComeBackInTheirPlacesWithNoWarning(Geometry geometry) {
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        assertClose(volume(Balls.LOPSIDED.scan(geometry, ROWS, 1, 0), GRID, 1, warnings), TRUTH, LIMIT);
        assertEquals("", warnings.toString());
    }

    /** Away from the level slice, a short scan is less exact than a whole turn. */
    @Test
    void aShortScanGivesTheLevelSliceOfAWholeTurn() {
        Scan scan = Balls.LOPSIDED.scan(PLAIN.withAngles(Angles.turning(100, 1, 215, 0)), ROWS, 1, 0);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        assertClose(volume(scan, GRID, 1, warnings), TRUTH, 0.15);
        assertEquals("", warnings.toString());
        Grid level = GRID.withSlices(1, 0);
        Scan whole = Balls.LOPSIDED.scan(PLAIN.withAngles(Angles.turning(167, 1, 360, 0)), 6, 1, 0);
        assertClose(volume(scan, level), volume(whole, level), 0.05);
    }

    @Test
    void theLevelSliceIsThatOfTheFan() {
        Scan scan = Balls.LOPSIDED.scan(PLAIN, 5, 1, 0);
        Scan fan = new Scan(
                Hyperstack.of(new Shape(44, 61, 1, 1), plane -> scan.sinograms().plane(2)),
                PLAIN.withBeam(CONE.withCone(false)));
        Grid grid = new Grid(28, 1);
        assertArrayEquals(
                new FilteredBackProjection(fan, grid, Filter.HANN)
                        .reconstruct(new Window(1), Progress.NONE)
                        .plane(0),
                new ConeBackProjection(scan, grid.withSlices(1, 0), Filter.HANN, new Window(1))
                        .reconstruct(new Span(0, 1), new Span(0, 1), Progress.NONE)
                        .plane(0),
                1e-6f);
    }

    @Test
    void aGridOffTheCentreIsThatPartOfTheWhole() {
        Hyperstack whole = volume(SCAN, GRID);
        Hyperstack part = volume(SCAN, new Grid(8, 1, 6, 2, 6, 5));
        for (int voxel = 0; voxel < 8 * 8 * 6; voxel++) {
            assertEquals(
                    whole.plane(7 + voxel / 64)[(10 + voxel / 8 % 8) * 32 + 18 + voxel % 8],
                    part.plane(voxel / 64)[voxel % 64],
                    1e-6);
        }
    }

    @Test
    void aCoarseGridTakesTheMeanOverEachVoxelsHeight() {
        // A slice every four rows would see only the bright ones.
        Scan rod = new Balls(12, 0.04, frame -> List.of()).scan(PLAIN, 37, 1, 0);
        Scan striped = rod.with(Hyperstack.of(
                rod.shape(),
                row -> Fixtures.scaled(row % 2 == 0 ? 2 : 0, rod.sinograms()).plane(row)));
        Hyperstack coarse = volume(striped, new Grid(9, 4).withSlices(5, 0));
        for (int slice = 0; slice < 5; slice++) {
            assertEquals(0.04, coarse.plane(slice)[40], 0.002);
        }
    }

    @Test
    void aTallRodKeepsItsLevelUpToTheLastSliceThatIsSeen() {
        for (double roll : new double[] {0, 6}) {
            Geometry geometry = PLAIN.withAlignment(new Alignment(roll, null, null));
            Hyperstack rod =
                    volume(new Balls(15, 0.04, frame -> List.of()).scan(geometry, 20, 1, 0), GRID.withSlices(24, 0));
            for (int slice = 0; slice < 24; slice++) {
                for (int column = 4; column < 28; column++) {
                    assertEquals(slice < 2 || slice > 21 ? 0 : 0.04, rod.plane(slice)[16 * 32 + column], 0.001);
                }
            }
        }
    }

    @Test
    void aSampleWiderThanTheDetectorHasNoBrightRim() {
        Scan scan = new Balls(26, 0.04, frame -> List.of()).scan(PLAIN, 4, 1, 0);
        float[] slice = volume(scan, new Grid(48, 1).withSlices(1, 0)).plane(0);
        for (int column = 4; column < 44; column++) {
            assertEquals(0.04, slice[24 * 48 + column], 0.006);
        }
        assertEquals(0, slice[24 * 48]);
    }

    @Test
    void missingRaysViewsAndRowsAreLeftOut() {
        Movie values = Movie.copyOf(SCAN.sinograms());
        for (int row = 0; row < ROWS; row++) {
            float[] plane = values.plane(row);
            Arrays.fill(plane, 44 * 7, 44 * 8, Float.NaN);
            for (int view = 0; view < 61; view++) {
                plane[44 * view + (37 * view + row) % 44] = Float.POSITIVE_INFINITY;
                Arrays.fill(plane, 44 * view + 10, 44 * view + (row == 22 ? 40 : 11), Float.NaN);
            }
        }
        Arrays.fill(values.plane(12), Float.NaN);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        assertClose(volume(SCAN.with(values), GRID, 1, warnings), volume(SCAN, GRID), 0.04);
        assertEquals("", warnings.toString());
        IntStream.range(13, 16).forEach(row -> Arrays.fill(values.plane(row), Float.NaN));
        volume(SCAN.with(values), GRID, 1, warnings);
        assertTrue(warnings.toString().contains("rows 13 to 16"), warnings.toString());
    }

    @Test
    void theViewsShiftsAreTakenOut() {
        double[] shifts = new Random(2).ints(61, -2, 3).asDoubleStream().toArray();
        Hyperstack shaken = Hyperstack.of(SCAN.shape(), row -> {
            float[] plane = new float[44 * 61];
            for (int view = 0; view < 61; view++) {
                System.arraycopy(
                        SCAN.sinograms().plane(row), 44 * view + 2, plane, 44 * view + 2 + (int) shifts[view], 40);
            }
            return plane;
        });
        Geometry geometry = PLAIN.withAlignment(new Alignment(0, null, new PerView(new double[][] {shifts})));
        assertClose(volume(new Scan(shaken, geometry), GRID), volume(SCAN, GRID), 1e-5);
    }

    @Test
    void aWindowPoolsRaggedFramesAndTooShortAnArcIsWarnedOf() {
        double[] all = TURN.ofFrame(0);
        Angles ragged = new Angles(Arrays.copyOfRange(all, 0, 30), Arrays.copyOfRange(all, 30, 61));
        Scan scan = Balls.LOPSIDED.scan(PLAIN.withAngles(ragged), ROWS, 2, 0);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Hyperstack pooled = volume(scan, GRID, 2, warnings);
        Fixtures.assertSamePixels(
                volume(SCAN, GRID), Hyperstack.of(TRUTH.shape(), slice -> pooled.plane(GRID.slices() + slice)));
        assertEquals("", warnings.toString());
        volume(scan, GRID, 1, warnings);
        assertTrue(warnings.toString().contains("cover 177 degrees, but this cone needs 211"), warnings.toString());
    }

    @Test
    void aFrameWithoutViewsIsZero() {
        Scan scan = Balls.LOPSIDED.scan(PLAIN.withAngles(new Angles(TURN.ofFrame(0), new double[0])), 4, 2, 0);
        assertArrayEquals(
                new float[32 * 32], volume(scan, GRID.withSlices(1, 0)).plane(1));
    }

    @Test
    void neitherSlabsNorThreadsChangeAValue() {
        Grid grid = new Grid(40, 0.4, 1, 2, 70, -1);
        Hyperstack whole = Parallelization.runWithNumThreads(3, () -> volume(SCAN, grid));
        ConeBackProjection method = new ConeBackProjection(SCAN, grid, Filter.RAMP, new Window(1));
        for (Span slab : List.of(new Span(61, 70), new Span(0, 1), new Span(1, 61))) {
            Hyperstack own =
                    Parallelization.runSingleThreaded(() -> method.reconstruct(slab, new Span(0, 1), Progress.NONE));
            Fixtures.assertSamePixels(Hyperstack.of(own.shape(), slice -> whole.plane(slab.from() + slice)), own);
        }
    }

    private static Hyperstack volume(Scan scan, Grid grid) {
        return volume(scan, grid, 1, Progress.NONE);
    }

    private static Hyperstack volume(Scan scan, Grid grid, int window, Progress progress) {
        return new ConeBackProjection(scan, grid, Filter.RAMP, new Window(window))
                .reconstruct(
                        new Span(0, grid.slices()), new Span(0, scan.shape().frames()), progress);
    }

    /** By the relative error of the whole volume. */
    private static void assertClose(Hyperstack result, Hyperstack truth, double limit) {
        double error = 0;
        double size = 0;
        for (int slice = 0; slice < truth.shape().planes(); slice++) {
            for (int pixel = 0; pixel < truth.shape().planeSize(); pixel++) {
                error += Math.pow(result.plane(slice)[pixel] - truth.plane(slice)[pixel], 2);
                size += Math.pow(truth.plane(slice)[pixel], 2);
            }
        }
        assertEquals(0, Math.sqrt(error / size), limit);
    }
}
