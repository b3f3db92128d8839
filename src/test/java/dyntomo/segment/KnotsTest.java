package dyntomo.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KnotsTest {
    private static final int SIZE = 80;
    private static final int SLICES = 20;
    private static final Spacing SPACING = new Spacing(2, 2, 5);
    private static final double BAND = 28;

    /** A rod of radius 3 pixels, from one radius outwards into the band. */
    private record Rod(int slice, double degrees, double from) {
        boolean holds(double x, double y, int z) {
            double angle = Math.toRadians(degrees);
            return x * Math.cos(angle) + y * Math.sin(angle) > from
                    && Math.hypot(y * Math.cos(angle) - x * Math.sin(angle), z - slice) < 3;
        }
    }

    @ParameterizedTest
    @EnumSource
    void aKnotThatRunsIntoTheBandIsCutFromItAndMeasured(SegmentMethod method) {
        Table table = knots(method, 1, new Rod(14, 90, 8), new Rod(5, 180, 12));
        assertArrayEquals(new double[] {25, 70}, table.column("position"), 0.5, table.toString());
        assertArrayEquals(new double[] {180, 90}, table.column("bearing"), 1);
        assertArrayEquals(new double[] {24, 16}, table.column("inner_radius"), 1);
        assertArrayEquals(new double[] {56, 56}, table.column("outer_radius"), 2);
        assertArrayEquals(new double[] {12, 12}, table.column("diameter"), 1);
        // A rod is 26 voxels across, each of 20 units.
        assertArrayEquals(new double[] {16 * 520, 20 * 520}, table.column("volume"), 520);
        assertArrayEquals(new double[] {1, 1}, table.column("mean_density"), 0.01);
    }

    @Test
    void knotsThatMeetAtThePithAreToldApart() {
        double[] bearings = knots(
                        SegmentMethod.DENSITY_PEAKS, 1, new Rod(9, 20, 0), new Rod(9, 100, 0), new Rod(9, 230, 0))
                .column("bearing");
        Arrays.sort(bearings);
        assertArrayEquals(new double[] {20, 100, 230}, bearings, 3);
    }

    @Test
    void aDryLogKeepsItsKnotsUpToTheSurface() {
        assertArrayEquals(
                new double[] {70},
                knots(SegmentMethod.DENSITY_PEAKS, 0.45, new Rod(9, 45, 6)).column("outer_radius"),
                4);
    }

    @ParameterizedTest
    @EnumSource
    void clearWoodGivesTheHeaderAlone(SegmentMethod method) {
        for (double band : new double[] {1, 0.45}) {
            assertEquals(
                    "frame,label,position,bearing,inner_radius,outer_radius,diameter,volume,mean_density,"
                            + "centroid_x,centroid_y,centroid_z\n",
                    knots(method, band).toString());
        }
    }

    /** Of a noisy log with growth rings, off the middle of the image. */
    private static Table knots(SegmentMethod method, double bandDensity, Rod... rods) {
        Random random = new Random(4);
        Movie log = new Movie(new Shape(SIZE, SIZE, SLICES, 1));
        for (int z = 0; z < SLICES; z++) {
            for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
                int row = pixel / SIZE;
                double x = pixel % SIZE - 42.5;
                double y = 37.5 - row;
                double radius = Math.hypot(x, y);
                double density = radius > BAND ? bandDensity : 0.45 + 0.03 * Math.sin(1.5 * radius);
                for (Rod rod : rods) {
                    density = rod.holds(x, y, z) ? 1 : density;
                }
                log.plane(z)[pixel] = (float) ((radius < 35 ? density : 0) + 0.02 * random.nextGaussian());
            }
        }
        SegmentOptions options = new SegmentOptions(method, 3.4, null, 200, null, 3, true, true, null);
        return Segmentation.of(log, SPACING, options, new Report(), Progress.NONE)
                .table();
    }
}
