package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class LargeDisplacementFlowTest extends FlowEstimatorContract {
    @Override
    FlowEstimator estimator() {
        return new LargeDisplacementFlow();
    }

    @Test
    void followsAJumpAndKeepsTheDriftAroundIt() {
        Flow flow = estimator()
                .between(
                        Scenes.plane(
                                WIDTH, HEIGHT, Scenes.withSquare((x, y) -> TEXTURE.applyAsDouble(x + 0.5, y), 10, -8)),
                        Scenes.plane(WIDTH, HEIGHT, Scenes.withSquare(TEXTURE, -10, 7)),
                        WIDTH);
        assertEquals(0, error(flow, (x, y) -> -20, (x, y) -> 15, (x, y) -> Math.hypot(x - 10, y + 8) < 6 ? 1 : 0), 0.3);
        DoubleBinaryOperator around =
                (x, y) -> Math.min(Math.hypot(x - 10, y + 8), Math.hypot(x + 10, y - 7)) > 15 ? 1 : 0;
        assertEquals(0, error(flow, (x, y) -> 0.5, (x, y) -> 0, around), 0.1);
    }

    @Test
    void anObjectWithTwoLikenessesJumpsToNeither() {
        DoubleBinaryOperator blank = (x, y) -> 0;
        ImagePair pair = ImagePair.of(
                Scenes.plane(WIDTH, HEIGHT, Scenes.withSquare(blank, 0, 0)),
                Scenes.plane(WIDTH, HEIGHT, Scenes.withSquare(Scenes.withSquare(blank, -25, 0), 25, 0)),
                WIDTH);
        assertEquals(List.of(), Matches.missedBy(Flow.still(WIDTH, HEIGHT), pair, Progress.NONE));
    }

    @Test
    void aNoisyRepeatingPatternDoesNotJump() {
        Random random = new Random(6);
        DoubleBinaryOperator pattern = (x, y) -> Math.sin(x / 2) + Math.sin(y / 2) + 0.2 * random.nextGaussian();
        Flow flow = estimator()
                .between(
                        Scenes.plane(WIDTH, HEIGHT, (x, y) -> pattern.applyAsDouble(x + 1, y - 0.5)),
                        Scenes.plane(WIDTH, HEIGHT, pattern),
                        WIDTH);
        assertEquals(0, error(flow, (x, y) -> 1, (x, y) -> -0.5, (x, y) -> 1), 0.2);
    }
}
