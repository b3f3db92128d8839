package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.ParallelBeam;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast sums against the entries that the projector lists, added up one by one in doubles. */
class JosephSumsTest {
    private static final int[] SIDES = {1, 2, 3, 15, 63, 64, 65, 127, 128, 129, 190, 257, 513};

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anyRectangleAndAnyBeamSumTheirEntries(boolean fan) {
        Random random = new Random(11);
        for (int trial = 0; trial < 60; trial++) {
            int width = SIDES[random.nextInt(SIDES.length)];
            int height = SIDES[random.nextInt(SIDES.length)];
            Projector projector = new JosephProjector(anyGeometry(random, fan, width + height), 0, width, height, 1);
            double size = Math.pow(10, random.nextInt(-20, 20));
            assertSumsEntries(
                    projector, pixel -> size * random.nextDouble(-1, 1), ray -> size * random.nextDouble(-1, 1), size);
        }
    }

    /** Sources lie far off, near or inside, and detectors are dense or sparse, narrow or wide, and off the middle. */
    private static Geometry anyGeometry(Random random, boolean fan, int extent) {
        double source = extent * Math.pow(10, random.nextDouble(-1.5, 1.5));
        Beam beam = fan
                ? new FanBeam(source, 2 * source, random.nextDouble(-9, 9), 0, random.nextDouble(-30, 30))
                : new ParallelBeam();
        int bins = random.nextInt(1, 300);
        double pitch = beam.magnification() * extent * random.nextDouble(0.1, 1.5) / bins;
        double[] angles = random.doubles(random.nextInt(1, 7), 0, 360)
                .map(angle -> angle % 3 < 1 ? 45 * Math.floor(angle / 45) : angle)
                .toArray();
        Detector detector = new Detector(bins, pitch, bins * random.nextDouble(0.2, 0.8), random.nextBoolean());
        return new Geometry(beam, detector, new Angles(angles));
    }

    /** Stripes whose sign turns in the middle have the largest moments, and equal rays crowd most at a source. */
    @ParameterizedTest
    @ValueSource(doubles = {20, 95, 5000})
    void theLargestSumsOfAFanFit(double source) {
        Angles angles =
                new Angles(IntStream.range(0, 72).mapToDouble(view -> 5 * view).toArray());
        Geometry geometry = new Geometry(new FanBeam(source, source), new Detector(301, 0.3), angles);
        Projector projector = new JosephProjector(geometry, 0, 128, 128, 1);
        assertSumsEntries(projector, pixel -> (pixel % 2 == 0) == (pixel < 64 * 128) ? 1 : -1, ray -> 1, 1);
        assertSumsEntries(projector, pixel -> pixel % 2 == 0 ? 1 : -1, ray -> -1, 1);
        assertSumsEntries(projector, pixel -> -1, ray -> 0, 1);
    }

    @Test
    void theTilesOfAParallelBeamJoin() {
        Random random = new Random(13);
        Angles angles = new Angles(new double[] {0, 20, 45, 90, 110, 160});
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(1201, 1), angles);
        Projector projector = new JosephProjector(geometry, 0, 1027, 515, 1);
        assertSumsEntries(projector, pixel -> random.nextDouble(), ray -> random.nextDouble(), 1);
    }

    @Test
    void raysThatAllMissGiveZeros() {
        for (Beam beam : new Beam[] {new ParallelBeam(), new FanBeam(500, 600)}) {
            Geometry geometry = new Geometry(beam, new Detector(20, 1, 150, false), new Angles(new double[] {0, 80}));
            assertSumsEntries(new JosephProjector(geometry, 0, 9, 7, 1), pixel -> 1, ray -> 1, 0);
        }
    }

    @Test
    void aFanDoesNotHideWhatIsNotANumber() {
        Geometry geometry = new Geometry(new FanBeam(50, 60), new Detector(9, 1), new Angles(new double[] {10}));
        Projector projector = new JosephProjector(geometry, 0, 9, 9, 1);
        assertTrue(Float.isNaN(projector.project(filled(81, pixel -> pixel == 40 ? Double.NaN : 1))[4]));
        assertTrue(Float.isNaN(projector.backProject(filled(9, ray -> ray == 4 ? Double.NaN : 1))[40]));
    }

    @Test
    void threadsDoNotChangeTheSumsOfALargeImage() {
        Random random = new Random(12);
        Angles angles = new Angles(random.doubles(7, 0, 360).toArray());
        for (Beam beam : new Beam[] {new ParallelBeam(), new FanBeam(700, 900)}) {
            Projector projector = new JosephProjector(new Geometry(beam, new Detector(600, 1), angles), 0, 531, 290, 1);
            float[] image = filled(projector.pixelCount(), pixel -> random.nextGaussian());
            assertArrayEquals(
                    Parallelization.runSingleThreaded(() -> projector.backProject(projector.project(image))),
                    Parallelization.runWithNumThreads(3, () -> projector.backProject(projector.project(image))));
        }
    }

    /** The results overwrite what their arrays held, and are right to a few millionths of the largest possible sum. */
    private static void assertSumsEntries(
            Projector projector, IntToDoubleFunction pixels, IntToDoubleFunction values, double size) {
        float[] image = filled(projector.pixelCount(), pixels);
        float[] rays = filled(projector.rayCount(), values);
        double[] projected = new double[rays.length];
        double[] back = new double[image.length];
        double[] rowSums = new double[rays.length];
        double[] columnSums = new double[image.length];
        IntStream.range(0, rays.length)
                .forEach(ray -> projector.trace(ray, (pixel, weight) -> {
                    projected[ray] += weight * image[pixel];
                    back[pixel] += weight * rays[ray];
                    rowSums[ray] += weight;
                    columnSums[pixel] += weight;
                }));
        float[] gotRays = filled(rays.length, ray -> Double.NaN);
        float[] gotImage = filled(image.length, pixel -> Double.NaN);
        projector.project(image, gotRays);
        projector.backProject(rays, gotImage);
        assertArrayEquals(projected, Vectors.toDoubles(gotRays), 1e-6 * size * (1 + largest(rowSums)));
        assertArrayEquals(back, Vectors.toDoubles(gotImage), 3e-6 * size * (1 + largest(columnSums)));
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).max().orElseThrow();
    }

    private static float[] filled(int count, IntToDoubleFunction value) {
        return Vectors.toFloats(IntStream.range(0, count).mapToDouble(value).toArray());
    }
}
