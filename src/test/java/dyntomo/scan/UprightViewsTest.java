package dyntomo.scan;

import dyntomo.Fixtures;
import dyntomo.linalg.Vectors;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UprightViewsTest {
    @ParameterizedTest
    @CsvSource({"4, 0", "-30, 0", "0, 3", "7, 50"})
    void aBandInAFileGivesTheValuesOfOneInMemory(double roll, double shake) {
        double[] shifts =
                new Random(1).doubles(5).map(draw -> shake * (2 * draw - 1)).toArray();
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(129, 1), Angles.turning(5, 1, 180, 0))
                .withAlignment(new Alignment(roll, 11.2, shake == 0 ? null : new PerView(new double[][] {shifts})));
        Scan scan = new Scan(
                Hyperstack.of(
                        new Shape(129, 5, 30, 2),
                        plane -> Vectors.toFloats(
                                new Random(plane).doubles(129 * 5).toArray())),
                geometry);
        Fixtures.assertSamePixels(new UprightViews(scan), new UprightViews(scan, 0));
    }
}
