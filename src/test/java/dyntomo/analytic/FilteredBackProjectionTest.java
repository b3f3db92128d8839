package dyntomo.analytic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Ray;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The scans are the exact chords of a disc, so no projector is involved. */
class FilteredBackProjectionTest {
    private static final Grid GRID = new Grid(48, 0.5);
    private static final Detector DETECTOR = new Detector(96, 0.3);
    private static final Beam PARALLEL = new ParallelBeam();
    private static final Disc DISC = new Disc(2, -3, 6);
    private static final double ATTENUATION = 0.7;

    private record Disc(double x, double y, double radius) {
        Scan scan(Geometry geometry) {
            Angles angles = geometry.angles();
            Movie sinograms = new Movie(new Shape(geometry.detector().bins(), angles.views(), 1, angles.rows()));
            for (int frame = 0; frame < angles.rows(); frame++) {
                Ray[] rays = geometry.rays(frame);
                for (int i = 0; i < rays.length; i++) {
                    double miss = (rays[i].x() - x) * rays[i].dy() - (rays[i].y() - y) * rays[i].dx();
                    sinograms.plane(frame)[i] =
                            (float) (2 * ATTENUATION * Math.sqrt(Math.max(0, radius * radius - miss * miss)));
                }
            }
            return new Scan(sinograms, geometry);
        }
    }

    static Stream<Geometry> geometries() {
        Angles half = Angles.turning(120, 1, 180, 0);
        Angles whole = Angles.turning(240, 1, 360, 0);
        Angles uneven = new Angles(
                new Random(3).doubles(400).map(u -> 180 * u * (0.5 + u / 2)).toArray());
        return Stream.of(
                new Geometry(PARALLEL, DETECTOR, half),
                new Geometry(PARALLEL, DETECTOR, uneven),
                new Geometry(PARALLEL, DETECTOR, Angles.turning(180, 1, 270, 0)),
                new Geometry(PARALLEL, new Detector(97, 0.3, 44.3, true), half, true, "mm"),
                new Geometry(PARALLEL, new Detector(60, 0.3, 10, false), whole),
                new Geometry(new FanBeam(40, 80), new Detector(96, 0.6), whole),
                new Geometry(new FanBeam(40, 80), new Detector(96, 0.6), Angles.turning(150, 1, 225, 0)),
                new Geometry(new FanBeam(40, 80), new Detector(60, 0.6, 48, false), whole),
                new Geometry(new FanBeam(40, 80, 9, -6, 15), new Detector(128, 0.6), whole),
                new Geometry(
                        new FanBeam(40, 80, -9, 6, 15),
                        new Detector(128, 0.6, 60, true),
                        Angles.turning(160, 1, 240, 0),
                        true,
                        "mm"));
    }

    @ParameterizedTest
    @MethodSource("geometries")
    void aDiscComesBackInItsPlaceAndAtItsLevel(Geometry geometry) {
        assertDisc(image(DISC.scan(geometry), Filter.RAMP));
    }

    @Test
    void eachFilterKeepsTheLevelAndPassesLessNoiseThanTheRamp() {
        Scan scan = DISC.scan(new Geometry(PARALLEL, DETECTOR, Angles.turning(120, 1, 180, 0)));
        Movie noise = new Movie(scan.shape());
        noise.setPlane(
                0, Vectors.toFloats(new Random(1).doubles(120 * 96, -1, 1).toArray()));
        double before = Double.POSITIVE_INFINITY;
        for (Filter filter : Filter.values()) {
            assertDisc(image(scan, filter));
            double[] image = Vectors.toDoubles(image(new Scan(noise, scan.geometry()), filter));
            assertTrue(Vectors.dot(image, image) < before, filter.name());
            before = Vectors.dot(image, image);
        }
    }

    @Test
    void aRepeatedViewChangesNothing() {
        Beam fan = new FanBeam(40, 40);
        Scan once = DISC.scan(new Geometry(fan, DETECTOR, Angles.turning(12, 1, 360, 0)));
        Scan twice = DISC.scan(new Geometry(fan, DETECTOR, Angles.turning(13, 1, 390, 0)));
        assertArrayEquals(image(once, Filter.RAMP), image(twice, Filter.RAMP), 1e-5f);
    }

    @Test
    void missingBinsAndViewsAreLeftOut() {
        Scan scan = DISC.scan(new Geometry(PARALLEL, DETECTOR, Angles.turning(120, 1, 180, 0)));
        float[] values = scan.sinograms().plane(0);
        Arrays.fill(values, 96 * 7, 96 * 8, Float.NaN);
        for (int view = 0; view < 120; view++) {
            values[96 * view] = Float.POSITIVE_INFINITY;
            values[96 * view + 37 * view % 96] = Float.NaN;
            values[96 * view + 50] = Float.NaN;
        }
        assertDisc(image(scan, Filter.RAMP));
    }

    @Test
    void anObjectWiderThanTheDetectorHasNoBrightRim() {
        Geometry narrow = new Geometry(PARALLEL, new Detector(80, 0.3), Angles.turning(120, 1, 180, 0));
        float[] image = image(new Disc(0, 0, 17).scan(narrow), Filter.RAMP);
        for (int column = 0; column < 48; column++) {
            assertEquals(ATTENUATION, image[24 * 48 + column], 0.2 * ATTENUATION);
        }
    }

    @Test
    void aWindowPoolsRaggedFramesAndOneAloneIsWarnedOf() {
        double[] all = Angles.turning(120, 1, 180, 0).ofFrame(0);
        Angles ragged = new Angles(Arrays.copyOfRange(all, 0, 50), Arrays.copyOfRange(all, 50, 120));
        FilteredBackProjection method =
                new FilteredBackProjection(DISC.scan(new Geometry(PARALLEL, DETECTOR, ragged)), GRID, Filter.RAMP);
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        assertDisc(method.reconstruct(new Window(2), warnings).plane(1));
        assertEquals("", warnings.toString());
        method.reconstruct(new Window(1), warnings);
        assertTrue(warnings.toString().contains("only 75 of 180"), warnings.toString());
    }

    private static float[] image(Scan scan, Filter filter) {
        return new FilteredBackProjection(scan, GRID, filter)
                .reconstruct(new Window(1), Progress.NONE)
                .plane(0);
    }

    private static void assertDisc(float[] image) {
        for (int pixel = 0; pixel < image.length; pixel++) {
            int row = pixel / 48;
            double x = (pixel % 48 - 23.5) * GRID.pixel();
            double y = (23.5 - row) * GRID.pixel();
            double outside = Math.hypot(x - DISC.x, y - DISC.y) - DISC.radius;
            if (outside < -1) {
                assertEquals(ATTENUATION, image[pixel], 0.02 * ATTENUATION, "inside, at " + x + ", " + y);
            } else if (outside > 1 && Math.hypot(x, y) < 12) {
                assertEquals(0, image[pixel], 0.1 * ATTENUATION, "outside, at " + x + ", " + y);
            }
        }
    }
}
