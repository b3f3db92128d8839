package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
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
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConeCalibrationTest {
    private static final int ROWS = 36;
    private static final double NOISE = 0.005;
    private static final Geometry TURN = cone(70, new Detector(44, 2, 23.4, false), Angles.turning(48, 1, 360, 0));

    private final Fixtures.Warnings warnings = new Fixtures.Warnings();

    private static Geometry cone(double sod, Detector detector, Angles angles) {
        return new Geometry(new FanBeam(sod, 2 * sod).withCone(true), detector, angles)
                .withRowPitch(2.2)
                .withAlignment(new Alignment(2.5, 15.2, null));
    }

    /** With the axis on the other side of the middle, and the roll the other way. */
    private static Scan withWrongSigns(Scan scan) {
        Geometry geometry = scan.geometry();
        Detector detector = geometry.detector();
        return scan.with(geometry.withDetector(detector.withAxis(detector.bins() - 1 - detector.axis()))
                .withAlignment(
                        geometry.alignment().withRoll(-geometry.alignment().roll())));
    }

    private static void assertPose(Geometry truth, Geometry found) {
        assertEquals(truth.detector().axis(), found.detector().axis(), 0.15);
        assertEquals(truth.alignment().roll(), found.alignment().roll(), 0.25);
        assertEquals(truth.beam(), found.beam());
    }

    private void assertFoundInSilence(Scan scan) {
        Calibrated found = Stage.calibrate(withWrongSigns(scan), false, warnings);
        assertPose(scan.geometry(), found.geometry());
        assertTrue(found.misfitAfter() < found.misfitBefore());
        assertEquals("", warnings.toString());
    }

    @ParameterizedTest
    @CsvSource({
        "a whole turn, 70, 44, 23.4, 48, 1, 360, 0",
        "a short scan of a tall rod, 70, 44, 23.4, 44, 1, 220, 14",
        "a narrow cone over half a turn, 900, 44, 19.7, 45, 1, 184, 0",
        "an offset detector, 70, 30, 8.3, 48, 1, 360, 14",
        "five views a frame, 70, 44, 23.4, 5, 8, 360, 0"
    })
    void axisAndRollAreFoundFromWrongSigns(
            String name, double sod, int bins, double axis, int views, int frames, double span, double rod) {
        Geometry truth = cone(sod, new Detector(bins, 2, axis, false), Angles.golden(views, frames, span));
        assertFoundInSilence(new Balls(rod, 0.02, Balls.LOPSIDED.balls()).scan(truth, ROWS, frames, NOISE));
    }

    @Test
    void sixViewsOfANearlyRoundBodyGiveTheRollWithItsUncertainty() {
        Geometry truth = TURN.withAngles(Angles.turning(6, 1, 360, 0));
        Scan scan = withWrongSigns(Balls.LOPSIDED.scan(truth, ROWS, 1, NOISE));
        assertPose(truth, Stage.calibrate(scan, false, warnings).geometry());
        assertTrue(warnings.toString().contains("roll uncertain by about"), warnings.toString());
    }

    @Test
    void shiftsATiltAMirrorAndAHighSampleAreAllowedFor() {
        Geometry truth = TURN.withBeam(new FanBeam(70, 140, 2, -3, 4, true))
                .withDetector(new Detector(44, 2, 19.6, true))
                .withAlignment(new Alignment(-3, 36.0, null));
        Balls high = new Balls(
                0,
                0,
                frame -> Balls.LOPSIDED.balls().apply(0).stream()
                        .map(ball -> new double[] {ball[0], ball[1], ball[2] + 19, ball[3], ball[4]})
                        .toList());
        assertFoundInSilence(high.scan(truth, ROWS, 1, NOISE));
    }

    @Test
    void faultyPixelsAndAnEmptyViewDoNotMislead() {
        Scan scan = Balls.LOPSIDED.scan(TURN, ROWS, 1, NOISE);
        Movie values = Movie.copyOf(scan.sinograms());
        for (int view = 0; view < TURN.angles().views(); view++) {
            values.plane(8)[44 * view + 29] = 5;
            values.plane(25)[44 * view + 14] = -2;
            for (int row = 0; row < ROWS; row++) {
                values.plane(row)[44 * view + 12] = Float.NaN;
            }
        }
        IntStream.range(0, ROWS).forEach(row -> Arrays.fill(values.plane(row), 44, 88, 0));
        assertFoundInSilence(scan.with(values));
    }

    @Test
    void theOtherSenseOfRotationIsToldAndNotSet() {
        Scan scan = Balls.LOPSIDED.scan(TURN, ROWS, 1, NOISE);
        Geometry clockwise = new Geometry(
                TURN.beam(), TURN.detector(), TURN.angles(), true, TURN.unit(), 2.2, TURN.alignment(), null);
        Geometry found = Stage.calibrate(scan.with(clockwise), false, warnings).geometry();
        assertPose(TURN, found);
        assertTrue(found.clockwise());
        assertTrue(warnings.toString().contains("clockwise=false"), warnings.toString());
    }

    @Test
    void anImportIsToldOfWrongSignsAndOfNothingElse() {
        Scan scan = Balls.LOPSIDED.scan(TURN, ROWS, 1, NOISE);
        AxisFinder.warnIfOff(scan, bin -> bin, warnings);
        assertEquals("", warnings.toString());
        AxisFinder.warnIfOff(withWrongSigns(scan), bin -> bin + 100, warnings);
        assertTrue(warnings.toString().contains("axis=123."), warnings.toString());
    }

    @Test
    void whatTheViewsDoNotShowIsKeptWithAWarning() {
        Scan noise = new Balls(0, 0, frame -> List.of()).scan(TURN, ROWS, 1, 1);
        assertEquals(TURN, Stage.calibrate(noise, false, warnings).geometry());
        assertTrue(warnings.toString().contains("do not show where the axis is"), warnings.toString());

        Geometry five = TURN.withAngles(Angles.turning(5, 1, 360, 0));
        Scan rod = withWrongSigns(new Balls(12, 0.05, frame -> List.of()).scan(five, ROWS, 1, NOISE));
        assertEquals(
                -2.5,
                Stage.calibrate(rod, false, warnings).geometry().alignment().roll());
        assertTrue(warnings.toString().contains("do not show the roll"), warnings.toString());
    }

    @Test
    void viewsThatShakeAreAligned() {
        double[] shifts = new Random(5).doubles(24, -1.5, 1.5).toArray();
        Geometry geometry = TURN.withAngles(Angles.turning(shifts.length, 1, 360, 0));
        List<Hyperstack> views = IntStream.range(0, shifts.length)
                .mapToObj(view -> Balls.LOPSIDED
                        .scan(
                                TURN.withAngles(new Angles(new double[] {15.0 * view}))
                                        .withDetector(TURN.detector().withAxis(23.4 + shifts[view])),
                                ROWS,
                                1,
                                0)
                        .sinograms())
                .toList();
        Hyperstack shaken = Hyperstack.of(views.get(0).shape().withPlane(44, shifts.length), row -> {
            float[] plane = new float[44 * shifts.length];
            IntStream.range(0, shifts.length)
                    .forEach(view -> System.arraycopy(views.get(view).plane(row), 0, plane, 44 * view, 44));
            return plane;
        });
        Geometry found = Stage.calibrate(withWrongSigns(new Scan(shaken, geometry)), true, Progress.NONE)
                .geometry();
        PerView moved = Objects.requireNonNull(found.alignment().shifts());
        double squares = IntStream.range(0, shifts.length)
                .mapToDouble(
                        view -> Math.pow(found.detector().axis() + moved.ofFrame(0)[view] - 23.4 - shifts[view], 2))
                .average()
                .orElseThrow();
        // The shifts were 0.87 bins, and those that follow a sine or its second harmonic cannot be found.
        assertTrue(Math.sqrt(squares) < 0.45, "" + Math.sqrt(squares));
        assertEquals(2.5, found.alignment().roll(), 0.3);
        assertTrue(found.isCone());
    }

    @Test
    void aReferenceIsFittedInTheLevelRowAndTheConeStays() {
        Geometry truth = TURN.withAlignment(new Alignment(0, 15.0, null));
        Scan rough = Balls.LOPSIDED.scan(truth, ROWS, 1, 0).with(truth.withBeam(new FanBeam(76, 140).withCone(true)));
        Grid grid = new Grid(64, 0.5);
        Geometry found = FanFit.fit(rough, Balls.LOPSIDED.truth(grid.withSlices(1, 0), 1), 0.5, Progress.NONE)
                .geometry();
        assertTrue(found.isCone());
        assertEquals(2, found.beam().magnification(), 0.02);
        Hyperstack stack = Balls.LOPSIDED.truth(new Grid(8, 4).withSlices(2, 0), 1);
        Fixtures.assertRefused("one slice", () -> FanFit.fit(rough, stack, 4, Progress.NONE));
    }
}
