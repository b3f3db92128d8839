package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dyntomo.Balls;
import dyntomo.analytic.ConeBackProjection;
import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Job;
import dyntomo.parts.Part;
import dyntomo.parts.Span;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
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

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void slabsOfAConeLieInTheirPlaces(int frames) {
        Geometry cone =
                new Geometry(new FanBeam(80, 160, 0, 0, 0, true), new Detector(8, 8), Angles.golden(2, frames, 360));
        Scan scan = Balls.LOPSIDED.scan(cone, 8, frames, 0);
        // Few of its voxels lie in the field of view, which keeps the test short.
        Grid grid = new Grid(512, 0.25, 70, 0, 65, 0);
        Job job = BackProjectionJob.of(scan, grid, Filter.RAMP, new Window(1));
        assertEquals(2 * frames, job.tiling().count());
        Part last = job.tiling().part(2 * frames - 1);
        Hyperstack expected = new ConeBackProjection(scan, grid, Filter.RAMP, new Window(1))
                .reconstruct(new Span(40, 41), new Span(frames - 1, frames), Progress.NONE);
        Hyperstack slab = job.solver().solve(last, Progress.NONE).images();
        assertNotEquals(0, expected.plane(0)[256 * 512]);
        assertArrayEquals(expected.plane(0), job.tiling().joined(index -> slab).plane((frames - 1) * 65 + 40), 0);
    }
}
