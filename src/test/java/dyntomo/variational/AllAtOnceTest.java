package dyntomo.variational;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Operator;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Movie;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class AllAtOnceTest {
    @Test
    void theDifferencesHaveTheirTranspose() {
        Random random = new Random(3);
        IntFunction<double[]> noise = length -> random.doubles(length, -1, 1).toArray();
        Differences differences = new Differences(5, 3, List.of());
        double[] images = noise.apply(75);
        double[] duals = noise.apply(225);
        assertEquals(
                Vectors.dot(Vectors.toDoubles(differences.apply(Vectors.toFloats(images))), duals),
                Vectors.dot(images, Vectors.toDoubles(differences.applyTransposed(Vectors.toFloats(duals)))),
                1e-4);
    }

    @Test
    void eachPenaltyBeatsTheOneBeforeOnAMovingObject() {
        Simulation simulation = Fixtures.scanOf(Phantom.BLOCKS, 48, 8, 4);
        double before = 1;
        for (AllAtOnce.Penalty penalty : AllAtOnce.Penalty.values()) {
            AllAtOnce solver = new AllAtOnce(Fixtures.problemOf(simulation), penalty, 60);
            Movie movie = solver.solve(solver.chooseWeight(Progress.NONE), Progress.NONE);
            double error = Fixtures.error(movie, simulation.truth());
            assertTrue(error < 0.95 * before, penalty + ": " + error + " after " + before);
            before = error;
        }
    }

    @Test
    void differencesRunRightDownAndOnInTime() {
        Operator differences = new Differences(2, 2, List.of());
        float[] images = {1, 2, 4, 8, 0, 3, 9, 27};
        float[] expected = {1, 0, 4, 0, 3, 6, 0, 0, -1, 1, 5, 19, 3, 0, 18, 0, 9, 24, 0, 0, 0, 0, 0, 0};
        assertArrayEquals(expected, differences.apply(images));
        // <L x, y> = <x, L' y>
        double[] other = new Random(2).doubles(expected.length).toArray();
        assertEquals(
                Vectors.dot(Vectors.toDoubles(expected), other),
                Vectors.dot(
                        Vectors.toDoubles(images),
                        Vectors.toDoubles(differences.applyTransposed(Vectors.toFloats(other)))),
                1e-4);
    }
}
