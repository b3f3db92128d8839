package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import java.util.Random;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every projector must pass. */
abstract class ProjectorContract {
    abstract Projector projector(Geometry geometry, Grid grid);

    /** The most general form, for the tests that know nothing of where its rays run. */
    Projector anyProjector(Geometry geometry, Grid grid) {
        return projector(geometry, grid);
    }

    /** A geometry whose detector sees the whole unit circle. */
    private static Geometry randomGeometry(Random random, int views) {
        Angles angles = new Angles(random.doubles(views, -360, 360).toArray());
        int bins = 150 + random.nextInt(60);
        Beam beam = random.nextBoolean()
                ? new ParallelBeam()
                : new FanBeam(
                        random.nextDouble(4, 6),
                        random.nextDouble(6, 12),
                        random.nextDouble(-0.3, 0.3),
                        random.nextDouble(-0.3, 0.3),
                        random.nextDouble(-10, 10));
        double axis = (bins - 1) / 2.0 + random.nextDouble(-5, 5);
        Detector detector = new Detector(bins, 3 * beam.magnification() / bins, axis, random.nextBoolean());
        return new Geometry(beam, detector, angles, random.nextBoolean(), "mm");
    }

    @Test
    void backProjectionIsTheAdjointOfProjection() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            Projector projector = anyProjector(randomGeometry(random, 4), new Grid(20 + trial, 0.08));
            double[] image = random.doubles(projector.pixelCount(), -1, 1).toArray();
            double[] rays = random.doubles(projector.rayCount(), -1, 1).toArray();
            double[] projected = Vectors.toDoubles(projector.project(Vectors.toFloats(image)));
            double scale = Math.sqrt(Vectors.dot(projected, projected) * Vectors.dot(rays, rays));
            double[] back = Vectors.toDoubles(projector.backProject(Vectors.toFloats(rays)));
            assertEquals(Vectors.dot(projected, rays), Vectors.dot(image, back), 1e-6 * scale);

            double[] traced = new double[rays.length];
            IntStream.range(0, rays.length)
                    .forEach(ray -> projector.trace(ray, (pixel, weight) -> traced[ray] += weight * image[pixel]));
            assertArrayEquals(projected, traced, 1e-5);
            assertEquals(Vectors.dot(traced, rays), Vectors.dot(image, projector.backProject(rays)), 1e-12 * scale);
        }
    }

    @Test
    void aGaussianGivesItsAnalyticLineIntegralsAtAnyPixelPitchAndMagnification() {
        Random random = new Random(2);
        for (int trial = 0; trial < 20; trial++) {
            Geometry geometry = randomGeometry(random, 3);
            int size = 70 + random.nextInt(60);
            Grid grid = new Grid(size, 2.0 / size);
            float[] rays = projector(geometry, grid).project(bell(grid, 0.3, -0.2, 0.15));
            double peak = 0.15 * Math.sqrt(2 * Math.PI);
            for (int ray = 0; ray < rays.length; ray++) {
                double distance = distance(geometry, ray, 0.3, -0.2);
                assertEquals(peak * Math.exp(-distance * distance / (2 * 0.15 * 0.15)), rays[ray], 0.01 * peak);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"32,48", "33,48", "32,49", "33,49"})
    void aPointStaysInItsPlace(int size, int bins) {
        double[] angles = {0, 30, 45, 90, 135, 200};
        Grid grid = new Grid(size, 1);
        float[] image = new float[grid.pixels()];
        image[5 * size + 22] = 1;
        Geometry geometry =
                new Geometry(new ParallelBeam(), new Detector(4 * bins + bins % 2, 0.25), new Angles(angles));
        float[] rays = projector(geometry, grid).project(image);
        int width = geometry.detector().bins();
        for (int view = 0; view < angles.length; view++) {
            double mass = 0;
            double moment = 0;
            for (int bin = 0; bin < width; bin++) {
                mass += rays[view * width + bin];
                moment += rays[view * width + bin] * (bin - (width - 1) / 2.0) * 0.25;
            }
            double turn = Math.toRadians(angles[view]);
            double middle = (size - 1) / 2.0;
            assertEquals((22 - middle) * Math.cos(turn) + (middle - 5) * Math.sin(turn), moment / mass, 0.05);
        }
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Random random = new Random(4);
        Projector projector = anyProjector(randomGeometry(random, 30), new Grid(90, 0.02));
        float[] image = Vectors.toFloats(random.doubles(projector.pixelCount()).toArray());
        assertArrayEquals(
                Parallelization.runSingleThreaded(() -> projector.backProject(projector.project(image))),
                Parallelization.runWithNumThreads(5, () -> projector.backProject(projector.project(image))));
    }

    private static float[] bell(Grid grid, double x, double y, double width) {
        float[] image = new float[grid.pixels()];
        double middle = (grid.size() - 1) / 2.0;
        for (int pixel = 0; pixel < image.length; pixel++) {
            int row = pixel / grid.size();
            double distance =
                    Math.hypot((pixel % grid.size() - middle) * grid.pixel() - x, (middle - row) * grid.pixel() - y);
            image[pixel] = (float) Math.exp(-distance * distance / (2 * width * width));
        }
        return image;
    }

    /** From a point to a ray, by the manual's formulas, with the point turned into the frame of the view. */
    private static double distance(Geometry geometry, int ray, double x, double y) {
        Detector detector = geometry.detector();
        double turn =
                Math.toRadians(geometry.angles().ofFrame(0)[ray / detector.bins()]) * (geometry.clockwise() ? -1 : 1);
        double across = x * Math.cos(turn) + y * Math.sin(turn);
        double along = y * Math.cos(turn) - x * Math.sin(turn);
        double position = (ray % detector.bins() - detector.axis()) * detector.pitch() * (detector.mirrored() ? -1 : 1);
        if (!(geometry.beam() instanceof FanBeam fan)) {
            return across - position;
        }
        double toBinAcross = fan.detectorShift() + position * Math.cos(Math.toRadians(fan.tilt())) - fan.sourceShift();
        double toBinAlong = fan.sourceToDetector() + position * Math.sin(Math.toRadians(fan.tilt()));
        return ((across - fan.sourceShift()) * toBinAlong - (along + fan.sourceToAxis()) * toBinAcross)
                / Math.hypot(toBinAcross, toBinAlong);
    }
}
