package dyntomo.deform;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.projector.Frame;
import dyntomo.projector.Problem;
import dyntomo.raster.Lattice;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeformationTest {
    private final Random random = new Random(3);

    private Deformation bent(int through) {
        Deformation none = Deformation.none(2, through, 2);
        return none.with(random.doubles(none.coefficients().length, -0.1, 0.1).toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void finerKnotsKeepTheMotion(int through) {
        Deformation coarse = bent(through);
        Lattice lattice = new Lattice(9, 9, 1 + 4 * through);
        Flow before = new Carrier(coarse, lattice).flow(0.5, 0.83);
        Flow after = new Carrier(coarse.finerInTime().finerInSpace(), lattice).flow(0.5, 0.83);
        IntStream.range(0, lattice.axes())
                .forEach(axis -> assertArrayEquals(before.along(axis), after.along(axis), 1e-5f));
        assertArrayEquals(new double[coarse.atOnce()], coarse.at(0.5), 1e-7);
    }

    @Test
    void aSteadyDriftCarriesARampAlong() {
        // Coefficients that rise evenly in time give an offset of (t - 1/2) / 4 of the width, to the right.
        Deformation none = Deformation.none(1, 0, 1);
        Deformation drift = none.with(IntStream.range(0, none.coefficients().length)
                .mapToDouble(
                        index -> index % none.atOnce() < none.perAxis() ? Math.floorDiv(index, none.atOnce()) / 4.0 : 0)
                .toArray());
        Carrier carrier = new Carrier(drift, new Lattice(12, 12, 1));
        float[][] carried = new float[1][144];
        carrier.carry(
                Vectors.toFloats(
                        IntStream.range(0, 144).mapToDouble(pixel -> pixel % 12).toArray()),
                1,
                carried);
        assertEquals(5 + 1.5, carried[0][4 * 12 + 5], 0.01);
        assertEquals(-3, carrier.flow(0, 1).right()[4 * 12 + 6], 1e-4);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theOffsetsAndTheCarriedRaysHaveTheirAdjointsAndBounds(int through) {
        Deformation deformation = bent(through);
        Lattice lattice = new Lattice(10, 10, 1 + 3 * through);
        Scan scan = Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 10, 5, 3).scan(), lattice.slices())
                .withOpenBeam(50.0);
        Problem problem = Problem.of(scan, new Grid(10, 1));
        List<List<Frame>> frames = IntStream.range(0, 5)
                .mapToObj(frame -> problem.frame(
                        IntStream.range(0, lattice.slices()).boxed().toList(), frame))
                .toList();
        CarriedRays rays = new CarriedRays(Moments.of(frames, problem.grid(), 1, 10, 1), deformation);
        double[] image = random.doubles(lattice.size()).toArray();
        double[] duals = random.doubles(rays.length()).toArray();
        float[][] forward = new float[1][rays.length()];
        float[] back = new float[lattice.size()];
        rays.apply(new float[][] {Vectors.toFloats(image)}, forward);
        rays.addTransposed(new float[][] {Vectors.toFloats(duals)}, 0, back);
        assertEquals(
                1,
                Vectors.dot(Vectors.toDoubles(forward[0]), duals) / Vectors.dot(image, Vectors.toDoubles(back)),
                1e-5);
        rays.apply(new float[][] {Vectors.toFloats(Vectors.filled(lattice.size(), 1))}, forward);
        assertArrayEquals(forward[0], rays.rowSums(), 1e-4f);

        Offsets offsets = new Offsets(deformation, lattice);
        double[] now = deformation.at(0.9);
        double[] product = new double[1];
        offsets.forEach(now, (row, slice, line) -> {
            for (int entry = 0; entry < 10 * line.length; entry++) {
                product[0] += line[entry / 10][entry % 10] * Math.sin(entry + 3 * row + 7 * slice);
            }
        });
        double[] gathered = offsets.transposed((row, slice, line) -> {
            for (int entry = 0; entry < 10 * line.length; entry++) {
                line[entry / 10][entry % 10] = (float) Math.sin(entry + 3 * row + 7 * slice);
            }
        });
        assertEquals(product[0], Vectors.dot(now, gathered), 1e-4);
    }
}
