package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Ray;
import java.util.List;
import java.util.Random;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JosephProjectorTest extends ProjectorContract {
    private static final double[] ANGLES = {0, 1e-7, 17, 30, 45, 63.4349488229, 90, 101, 135, 180, 225, 270, 333};

    @Override
    Projector projector(Geometry geometry, Grid grid) {
        return new JosephProjector(geometry, 0, grid);
    }

    /** Thin, odd and oblong images, with rays dense, sparse, and on the pixels' very middles and edges. */
    @ParameterizedTest
    @CsvSource({"1,1,5,0.5", "1,40,61,1", "37,2,60,1", "16,16,16,1", "33,48,300,0.25", "48,33,9,7", "48,48,21,1"})
    void bothDirectionsHaveJosephsWeights(int width, int height, int bins, double pitch) {
        for (Beam beam : List.of(new ParallelBeam(), new FanBeam(90, 130, 0, 0, 0))) {
            Geometry geometry = new Geometry(beam, new Detector(bins, pitch), new Angles(ANGLES));
            Projector projector = new JosephProjector(geometry, 0, width, height, 1);
            Random random = new Random(5);
            float[] image = Vectors.toFloats(random.doubles(width * height).toArray());
            float[] values =
                    Vectors.toFloats(random.doubles(projector.rayCount()).toArray());
            double[] projected = new double[values.length];
            double[] back = new double[image.length];
            Ray[] rays = geometry.rays(0);
            for (int ray = 0; ray < rays.length; ray++) {
                for (int pixel = 0; pixel < image.length; pixel++) {
                    int row = pixel / width;
                    double weight = weight(rays[ray], pixel % width - (width - 1) / 2.0, (height - 1) / 2.0 - row);
                    projected[ray] += weight * image[pixel];
                    back[pixel] += weight * values[ray];
                }
            }
            assertArrayEquals(projected, Vectors.toDoubles(projector.project(image)), 1e-4);
            assertArrayEquals(back, Vectors.toDoubles(projector.backProject(values)), 1e-4);
        }
    }

    @Test
    void threadsChangeNeitherBeam() {
        Random random = new Random(6);
        Angles angles = new Angles(random.doubles(40, 0, 360).toArray());
        for (Beam beam : List.of(new ParallelBeam(), new FanBeam(200, 300, 0, 0, 0))) {
            Projector projector = new JosephProjector(new Geometry(beam, new Detector(170, 1), angles), 0, 101, 83, 1);
            float[] image =
                    Vectors.toFloats(random.doubles(projector.pixelCount()).toArray());
            assertArrayEquals(
                    Parallelization.runSingleThreaded(() -> projector.backProject(projector.project(image))),
                    Parallelization.runWithNumThreads(3, () -> projector.backProject(projector.project(image))));
        }
    }

    /** A triangle over the distance from the ray to a pixel's middle, with an area of 1. */
    private static double weight(Ray ray, double x, double y) {
        double reach = Math.max(Math.abs(ray.dx()), Math.abs(ray.dy()));
        double distance = Math.abs((x - ray.x()) * ray.dy() - (y - ray.y()) * ray.dx());
        return Math.max(0, 1 - distance / reach) / reach;
    }
}
