package dyntomo.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Projector;
import dyntomo.projector.SparseProjector;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class PrimalDualTest {
    private static final int PIXELS = 16;

    private final Random random = new Random(5);
    private final Unknown plane = new Unknown(new float[PIXELS]);

    @Test
    void weightedRaysGiveTheTextbookSolutionAndAMissingRayCountsForNothing() {
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(6, 0.8), Angles.golden(8, 1, 180));
        Projector projector = new JosephProjector(geometry, 0, new Grid(4, 1));
        float[] values = Vectors.toFloats(random.doubles(48, -1, 1).toArray());
        double[] weights = random.doubles(48, 0.1, 9).toArray();
        values[9] = Float.NaN;
        values[20] = 1000;
        weights[20] = 0;
        PrimalDual.solve(
                List.of(
                        Term.of(new Identity(PIXELS), new Squares(new float[PIXELS]), List.of(plane)),
                        Rays.fit(new Frame(projector, values, Vectors.toFloats(weights)), List.of(plane))),
                1e-7,
                () -> {});
        // (H' W H + I) x = H' W y
        SimpleMatrix rays = new SimpleMatrix(48, PIXELS);
        IntStream.range(0, 48)
                .forEach(ray ->
                        projector.trace(ray, (pixel, weight) -> rays.set(ray, pixel, rays.get(ray, pixel) + weight)));
        weights[9] = 0;
        values[9] = 0;
        SimpleMatrix weighted = rays.transpose().mult(SimpleMatrix.diag(weights));
        SimpleMatrix expected = weighted.mult(rays)
                .plus(SimpleMatrix.identity(PIXELS))
                .solve(weighted.mult(new SimpleMatrix(Vectors.toDoubles(values))));
        assertArrayEquals(Vectors.toFloats(expected.getDDRM().getData()), plane.image(), 1e-4f);
    }

    @Test
    void aBoundShapesTheOtherPixelsToo() {
        // x0 = -2 and x0 + x1 = 1 would give x1 = 3.
        Projector rays =
                new SparseProjector(PIXELS, 1, new int[] {0, 1, 3}, new int[] {0, 0, 1}, new float[] {1, 1, 1});
        PrimalDual.solve(
                List.of(
                        Rays.fit(new Frame(rays, new float[] {-2, 1}), List.of(plane)),
                        Term.of(new Identity(PIXELS), Bounds.NOT_NEGATIVE, List.of(plane))),
                1e-7,
                () -> {});
        assertArrayEquals(Arrays.copyOf(new float[] {0, 1}, PIXELS), plane.image(), 1e-4f);
    }

    @Test
    void boundsHoldOnAPlaneAndThroughAnOperator() {
        float[] target = Vectors.toFloats(
                IntStream.range(0, PIXELS).mapToDouble(pixel -> pixel / 2 - 3.2).toArray());
        Unknown held = new Unknown(Vectors.toFloats(
                IntStream.range(0, PIXELS).mapToDouble(pixel -> pixel % 2 * 3).toArray()));
        held.fix();
        Identity identity = new Identity(PIXELS);
        PrimalDual.solve(
                List.of(
                        Term.of(identity, new Squares(target), List.of(plane)),
                        Term.of(identity, new Bounds(-1, 9), List.of(plane)),
                        Term.of(identity, new Bounds(-9, 2), List.of(plane)),
                        Term.of(new Difference(PIXELS), new Bounds(-5, 0.5f), List.of(held, plane))),
                1e-7,
                () -> {});
        for (int pixel = 0; pixel < PIXELS; pixel++) {
            assertEquals(Numbers.clamp(target[pixel], -1, pixel % 2 == 0 ? 0.5 : 2), plane.image()[pixel], 1e-4);
            assertEquals(pixel % 2 * 3, held.image()[pixel]);
        }
    }
}
