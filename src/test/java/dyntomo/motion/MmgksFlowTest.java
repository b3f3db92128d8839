package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.linalg.Operator;
import dyntomo.linalg.Vectors;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MmgksFlowTest extends FlowEstimatorContract {
    @Override
    FlowEstimator estimator() {
        return new MmgksFlow();
    }

    @Test
    void bothOperatorsHaveTheirTransposes() {
        float[] motion = noise(70, 1);
        for (Operator operator :
                List.of(new FlowGradient(7, 5), new Constancy(noise(35, 2), noise(35, 3), noise(35, 4), 0, 0))) {
            float[] image = operator.apply(motion);
            float[] other = noise(image.length, 5);
            assertEquals(
                    Vectors.dot(Vectors.toDoubles(image), Vectors.toDoubles(other)),
                    Vectors.dot(Vectors.toDoubles(motion), Vectors.toDoubles(operator.applyTransposed(other))),
                    1e-5);
        }
    }

    private static float[] noise(int length, long seed) {
        return Vectors.toFloats(new Random(seed).doubles(length, -1, 1).toArray());
    }
}
