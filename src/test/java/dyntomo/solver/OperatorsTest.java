package dyntomo.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.projector.ConeProjector;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Pile;
import dyntomo.projector.Placement;
import dyntomo.projector.Projector;
import dyntomo.raster.Lattice;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorsTest {
    @Nested
    class OfIdentity extends OperatorContract {
        @Override
        LinearOperator operator() {
            return new Identity(PIXELS);
        }
    }

    @Nested
    class OfDifference extends OperatorContract {
        @Override
        LinearOperator operator() {
            return new Difference(PIXELS);
        }
    }

    @Nested
    class OfWeightedRays extends OperatorContract {
        @Override
        LinearOperator operator() {
            Geometry geometry = new Geometry(new FanBeam(20, 30), new Detector(20, 1), Angles.golden(3, 1, 360));
            float[] weights = Vectors.toFloats(
                    random.doubles(60, -1, 5).map(weight -> Math.max(0, weight)).toArray());
            return new Rays(new JosephProjector(geometry, 0, WIDTH, PIXELS / WIDTH, 1), weights);
        }
    }

    @Nested
    class OfTheRaysOfACone extends OperatorContract {
        @Override
        LinearOperator operator() {
            Geometry geometry = new Geometry(
                    new FanBeam(20, 30).withCone(true), new Detector(8, 1.5), new Angles(new double[] {10, 75}));
            Projector projector = new ConeProjector(
                    new Placement(geometry, 0, 4, new Pile(3, 1.5, 1)), new Grid(2, 1), WIDTH, PIXELS / WIDTH);
            return new Rays(projector, Vectors.toFloats(random.doubles(64, 0, 3).toArray()));
        }
    }

    @Nested
    class OfAPlanesGradient extends OperatorContract {
        @Override
        LinearOperator operator() {
            return new Gradient(WIDTH, PIXELS, 0);
        }
    }

    @Nested
    class OfTheGradientOfSlicesInOnePlane extends OperatorContract {
        @Override
        LinearOperator operator() {
            return new Gradient(WIDTH, PIXELS, 1.5f, 3);
        }

        @Test
        void noStepCrossesFromOneSliceToTheNext() {
            float[][] slopes = applied(operator(), plane((x, y) -> 2 * y));
            assertArrayEquals(plane((x, y) -> y % 2 == 0 ? 2 : 0), slopes[1]);
            assertArrayEquals(plane((x, y) -> y < 4 ? 6 : 0), slopes[2]);
        }
    }

    @Nested
    class OfAVolumesGradient extends OperatorContract {
        @Override
        LinearOperator operator() {
            return new Gradient(WIDTH, PIXELS, 1.5f);
        }

        @Test
        void aRampHasItsSlopes() {
            float[][] slopes = applied(operator(), plane((x, y) -> 2 * x - 3 * y), plane((x, y) -> 2 * x - 3 * y + 4));
            assertArrayEquals(plane((x, y) -> x < WIDTH - 1 ? 2 : 0), slopes[0]);
            assertArrayEquals(plane((x, y) -> y < 5 ? -3 : 0), slopes[1]);
            assertArrayEquals(plane((x, y) -> 6), slopes[2]);
        }
    }

    @Nested
    class OfAPlanesMotion extends OperatorContract {
        @Override
        LinearOperator operator() {
            return new MidwayDifference(wild(1), 0);
        }

        @Test
        void noStepLeavesItsRow() {
            Flow fast = Flow.still(WIDTH, PIXELS / WIDTH);
            Arrays.fill(fast.right(), 20);
            float[] stripes = plane((x, y) -> y * y);
            assertArrayEquals(new float[PIXELS], applied(new MidwayDifference(fast, 0), stripes, stripes)[0], 1e-4f);
        }

        final Flow wild(int slices) {
            Lattice lattice = new Lattice(WIDTH, PIXELS / WIDTH, slices);
            return Flow.of(
                    lattice,
                    axis -> Vectors.toFloats(
                            random.doubles(lattice.size(), -4, 3).toArray()));
        }
    }

    @Nested
    class OfAVolumesMotion extends OfAPlanesMotion {
        @Override
        LinearOperator operator() {
            return new MidwayDifference(wild(7), 3);
        }

        @ParameterizedTest
        @CsvSource({"1.2, -0.6, 0", "0, 0.4, 2", "-1, 1.5, -0.7", "0.3, 0, 3.4"})
        void aRampThatMovesWithTheFlowDoesNotChange(float right, float down, float deeper) {
            Lattice lattice = new Lattice(WIDTH, PIXELS / WIDTH, 7);
            double[] motion = {right, down, deeper};
            MidwayDifference change = new MidwayDifference(
                    Flow.of(lattice, axis -> Vectors.toFloats(Vectors.filled(lattice.size(), motion[axis]))), 3);
            DoubleFunction<List<float[]>> ramp = time -> IntStream.range(0, 7)
                    .mapToObj(z -> Vectors.toFloats(IntStream.range(0, PIXELS)
                            .mapToDouble(pixel -> 2 * (pixel % WIDTH - time * right)
                                    + 5 * (pixel / WIDTH - time * down)
                                    - 7 * (z - time * deeper))
                            .toArray()))
                    .toList();
            float[] left = applied(
                    change, change.inputsFrom(ramp.apply(0), ramp.apply(1)).toArray(float[][]::new))[0];
            for (int row = 1; row < 5; row++) {
                assertArrayEquals(new float[5], Arrays.copyOfRange(left, row * WIDTH + 1, row * WIDTH + 6), 1e-4f);
            }
        }
    }
}
