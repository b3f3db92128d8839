package dyntomo.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class BandedTest {
    @Test
    void itSolvesTheLeastSquaresOfADenseMatrix() {
        Random random = new Random(1);
        Banded banded = new Banded(9, 3);
        SimpleMatrix rows = new SimpleMatrix(21, 9);
        SimpleMatrix targets = new SimpleMatrix(21, 1);
        for (int row = 0; row < 21; row++) {
            double[] factors = random.doubles(3, -1, 1).toArray();
            double root = 0.5 + random.nextDouble();
            targets.set(row, root * random.nextGaussian());
            rows.setRow(row, row % 7, Vectors.scaled(root, factors));
            banded.addSquare(root * root, row % 7, factors, targets.get(row) / root);
        }
        assertArrayEquals(rows.solve(targets).getDDRM().data, banded.solve(), 1e-9);
    }
}
