package dyntomo.plan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.Tomography;
import dyntomo.analytic.Filter;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The back-projection of a cone, as users call it. */
class BackProjectionPlanTest {
    private static final Geometry CONE =
            new Geometry(new FanBeam(80, 160, 0, 0, 0, true), new Detector(44, 2), Angles.turning(40, 1, 360, 0));

    @Test
    void theCommandAndTheApiGiveTheSameVolumeAndNoWarning(@TempDir Path folder) {
        Scan scan = Balls.LOPSIDED.scan(CONE, 32, 1, 0.01);
        Path input = Fixtures.save(StoredGeometry.virtual("scan", scan), folder.resolve("scan.tif"));
        Path output = folder.resolve("volume.tif");
        Fixtures.Outcome outcome = Fixtures.run("static", "input=" + input, "output=" + output, "slices=40");
        assertEquals(
                List.of(),
                outcome.messages()
                        .lines()
                        .filter(line -> line.startsWith("Warning"))
                        .toList());
        Grid grid = new Grid(43, 1).withSlices(40, 0);
        Hyperstack volume = Hyperstack.of(
                Tomography.of(scan.sinograms().image(), CONE).withGrid(grid).backProject(Filter.RAMP));
        assertEquals(new Shape(43, 43, 40, 1), volume.shape());
        assertEquals(0.04, volume.plane(20)[21 * 43 + 21], 0.004);
        assertArrayEquals(new float[43 * 43], volume.plane(0));
        Fixtures.assertSamePixels(volume, Fixtures.planes(output));
    }

    @Test
    void slicesThatMissATallSampleAreWarnedOf() {
        assertEquals("", warnings(12, new Grid(32, 1).withSlices(10, 0)));
        String warnings = warnings(12, new Grid(32, 1).withSlices(16, 3));
        assertTrue(warnings.contains("top of the cone, which sees only slices 7 to 16 of 16"), warnings);
        assertTrue(warnings.contains("slices=10 centre_z=0."), warnings);
    }

    @Test
    void aSampleWiderThanTheDetectorIsWarnedOf() {
        assertTrue(warnings(30, new Grid(32, 1).withSlices(10, 0)).contains("wider than the detector"));
    }

    private static String warnings(double radius, Grid grid) {
        Scan rod = new Balls(radius, 0.04, frame -> List.of()).scan(CONE, 10, 1, 0.01);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Tomography.of(rod.sinograms().image(), CONE)
                .withGrid(grid)
                .withProgress(warnings)
                .backProject(Filter.RAMP);
        return warnings.toString();
    }
}
