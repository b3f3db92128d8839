package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Job;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackProjectionJobTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void partsGiveThePixelsOfTheWhole(int frames) {
        // The second part has fewer views than the scan, and the third has none.
        Random random = new Random(1);
        double[][] angles = IntStream.range(0, 150)
                .mapToObj(frame -> random.doubles(frame < 40 ? 3 : frame < 95 ? 2 : 0, 0, 180)
                        .toArray())
                .toArray(double[][]::new);
        Shape shape = new Shape(16, 3, 150, 1);
        Scan scan = new Scan(
                Hyperstack.of(
                        shape,
                        plane -> Vectors.toFloats(new Random(plane).doubles(48).toArray())),
                new Geometry(new ParallelBeam(), new Detector(16, 1), new Angles(angles)));
        Grid grid = new Grid(256, 1 / 16.0);
        Job job = BackProjectionJob.of(scan, grid, Filter.RAMP, new Window(frames));
        assertEquals(3, job.tiling().count());
        Hyperstack whole =
                new FilteredBackProjection(scan, grid, Filter.RAMP).reconstruct(new Window(frames), Progress.NONE);
        Hyperstack joined = job.run(Progress.NONE).images();
        for (int plane = 0; plane < 150; plane++) {
            assertArrayEquals(whole.plane(plane), joined.plane(plane), 0);
        }
    }
}
