package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationTest {
    private static final Grid GRID = new Grid(64, 1);
    private static final FanBeam SKEWED = new FanBeam(150, 300, 30, -12, 8);

    @ParameterizedTest
    @CsvSource({
        "parallel, 120, 180, 1, 71.3",
        "parallel, 120, 360, 1, 48.6",
        "parallel, 120, 360, 1, 18.2",
        "parallel, 5, 180, 12, 66.7",
        "parallel, 1, 180, 40, 55.4",
        "fan, 120, 360, 1, 70.6",
        "fan, 60, 180, 1, 54.2",
        "fan, 5, 360, 12, 52.4",
        "skewed, 120, 360, 1, 80.5",
        "skewed, 5, 360, 12, 80.5"
    })
    void theAxisIsFoundWithinHalfABinWhateverTheBinning(String kind, int views, double span, int frames, double axis) {
        Beam beam = kind.equals("parallel") ? new ParallelBeam() : kind.equals("fan") ? new FanBeam(200, 400) : SKEWED;
        Scan scan = scan(beam, Angles.golden(views, frames, span), frames, axis);
        Scan unknown = new Scan(
                scan.sinograms(),
                scan.geometry().withDetector(scan.geometry().detector().withAxis(60)));
        Calibrated found = AxisFinder.find(unknown, Progress.NONE);
        assertEquals(axis, found.geometry().detector().axis(), 0.5);
        assertTrue(found.misfitAfter() < found.misfitBefore());
        assertEquals(
                (axis + 0.5) / 2 - 0.5,
                AxisFinder.find(Cuts.binned(unknown, 2), Progress.NONE)
                        .geometry()
                        .detector()
                        .axis(),
                0.5);
    }

    @Test
    void theWrongSenseOfRotationIsPointedOut() {
        Scan scan = scan(new FanBeam(100, 200), Angles.turning(120, 1, 360, 0), 1, 60);
        Geometry right = scan.geometry();
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        AxisFinder.find(scan, warnings);
        assertEquals("", warnings.toString());
        AxisFinder.find(
                new Scan(scan.sinograms(), new Geometry(right.beam(), right.detector(), right.angles(), true, "mm")),
                warnings);
        assertTrue(warnings.toString().contains("clockwise=false"));
    }

    @Test
    void viewsThatCannotShowTheAxisAreRefused() {
        Fixtures.assertRefused(
                "axis",
                () -> AxisFinder.find(
                        scan(new ParallelBeam(), new Angles(new double[] {0, 90}), 1, 60), Progress.NONE));
    }

    @Test
    void aKnownPhantomGivesTheFanFromARoughStart() {
        Geometry geometry = new Geometry(SKEWED, new Detector(300, 0.8), Angles.turning(24, 1, 360, 0));
        Simulation truth = Simulation.of(Phantom.BLOCKS, GRID, 1, geometry, Progress.NONE);
        Scan rough = new Scan(truth.withNoise(0.01, 1).scan().sinograms(), geometry.withBeam(new FanBeam(170, 290)));
        Calibrated found = FanFit.fit(rough, Fixtures.scaled(3, truth.truth()), 1, Progress.NONE);
        assertEquals(
                0,
                Fixtures.error(
                        Simulation.of(truth.truth(), 1, found.geometry(), Progress.NONE)
                                .scan()
                                .sinograms(),
                        Simulation.of(truth.truth(), 1, geometry, Progress.NONE)
                                .scan()
                                .sinograms()),
                0.01);
        assertEquals(30, ((FanBeam) found.geometry().beam()).sourceShift(), 3);
    }

    private static Scan scan(Beam beam, Angles angles, int frames, double axis) {
        Geometry geometry = new Geometry(beam, new Detector(128, 0.9 * beam.magnification(), axis, false), angles);
        return Simulation.of(Phantom.HEART, GRID, frames, geometry, Progress.NONE)
                .withNoise(0.01, 3)
                .scan();
    }
}
