package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.simulate.ConeSimulation;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConeProjectorTest extends ProjectorContract {
    /** The level row of a cone. A source that is far away stands for a parallel beam. */
    @Override
    Projector projector(Geometry geometry, Grid grid) {
        return new Placement(cone(geometry), 0, 1, new Pile(1, 0.5, 1)).projector(grid);
    }

    /** The outer rows leave the pile at both ends. */
    @Override
    Projector anyProjector(Geometry geometry, Grid grid) {
        Geometry steep = cone(geometry).withRowPitch(0.2).withAlignment(new Alignment(0, 2.2, null));
        return new Placement(steep, 0, 7, new Pile(5, 0.2, 0.09)).projector(grid);
    }

    private static Geometry cone(Geometry geometry) {
        return geometry.withBeam((geometry.beam() instanceof FanBeam fan ? fan : new FanBeam(1e6, 1e6)).withCone(true));
    }

    /** In a narrow cone many lines are read at one height, and in a wide one each at its own. */
    @ParameterizedTest
    @CsvSource({"45, 1", "150, 1", "900, 1", "150, 0.6"})
    void aGaussianBallGivesItsAnalyticIntegrals(double source, double thickness) {
        Grid grid = new Grid(36, 1, 2, -1);
        int slices = (int) (36 / thickness);
        Pile pile = new Pile(slices, 24, thickness);
        double[] centre = {3, -2, 7};
        double width = 4.5;
        float[] volume = Vectors.toFloats(IntStream.range(0, slices * 36 * 36)
                .mapToDouble(voxel -> Math.pow(2 + voxel % 36 - 17.5 - centre[0], 2)
                        + Math.pow(-1 + 17.5 - voxel / 36 % 36 - centre[1], 2)
                        + Math.pow(24 - (Math.floorDiv(voxel, 36 * 36) + 0.5) * thickness - centre[2], 2))
                .map(squares -> Math.exp(-squares / (2 * width * width)))
                .toArray());
        double[] angles = {0, 45, 111, 250};
        Geometry geometry =
                new Geometry(new FanBeam(source, 2 * source).withCone(true), new Detector(30, 2.2), new Angles(angles));
        float[] rays = new Placement(geometry, 0, 28, pile).projector(grid).project(volume);
        double peak = width * Math.sqrt(2 * Math.PI);
        for (int ray = 0; ray < rays.length; ray++) {
            double turn = Math.toRadians(angles[ray / (28 * 30)]);
            double[] to = {
                centre[0] * Math.cos(turn) + centre[1] * Math.sin(turn),
                centre[1] * Math.cos(turn) - centre[0] * Math.sin(turn) + source,
                centre[2]
            };
            double[] along = {(ray % 30 - 14.5) * 2.2, 2 * source, (13.5 - ray / 30 % 28) * 2.2};
            double squares = Vectors.dot(to, to) - Math.pow(Vectors.dot(to, along), 2) / Vectors.dot(along, along);
            assertEquals(peak * Math.exp(-squares / (2 * width * width)), rays[ray], 0.015 * peak);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0, false, false", "3, 0, 0, false, false", "-4, 2, 6, true, false", "2, -3, -5, false, true"})
    void ballsGiveTheirExactIntegralsInAnyCone(double roll, double shift, double tilt, boolean mirror, boolean back) {
        Geometry geometry = new Geometry(
                new FanBeam(70, 130, shift, -shift, tilt, true),
                new Detector(44, 1.8, 23.3, mirror),
                new Angles(new double[] {0, 37, 131, 250}),
                back,
                "mm",
                2.1,
                new Alignment(roll, 14.6, null),
                null);
        Hyperstack volume = Balls.LOPSIDED.truth(new Grid(48, 0.65).withSlices(44, 0), 1);
        assertEquals(
                0,
                Fixtures.volumeError(
                        new ConeSimulation(geometry, 34)
                                .of(volume, 0.65, 0.65, Progress.NONE)
                                .scan()
                                .sinograms(),
                        Balls.LOPSIDED.scan(geometry, 34, 1, 0).sinograms()),
                0.015);
    }
}
