package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class RobustFlowTest extends FlowEstimatorContract {
    @Override
    FlowEstimator estimator() {
        return new RobustFlow(Progress.NONE);
    }

    @Test
    void keepsTheEdgeOfABrightBarThatSlidesOverTheBackground() {
        DoubleBinaryOperator bar = Scenes.texture(9, 10);
        Flow flow = between(
                (x, y) -> Math.abs(x) < 8 ? 25 + bar.applyAsDouble(x, y) : TEXTURE.applyAsDouble(x, y),
                (x, y) -> Math.abs(x - 3) < 8 ? 25 + bar.applyAsDouble(x - 3, y) : TEXTURE.applyAsDouble(x + 1, y));
        DoubleBinaryOperator right = (x, y) -> Math.abs(x) < 8 ? 3 : -1;
        // Both sides of the trailing edge stay in sight.
        assertEquals(0, error(flow, right, (x, y) -> 0, (x, y) -> Math.abs(x + 8) < 5 ? 1 : 0), 0.5);
    }

    @Test
    void followsASmallThingThatJumps() {
        Flow flow = between(Scenes.withSquare(TEXTURE, 10, -8), Scenes.withSquare(TEXTURE, -10, 7));
        assertEquals(0, error(flow, (x, y) -> -20, (x, y) -> 15, (x, y) -> Math.hypot(x - 10, y + 8) < 6 ? 1 : 0), 0.1);
    }

    @Test
    void followsAFaintTextureBesideABrightOne() {
        DoubleBinaryOperator scene = (x, y) -> (x < 0 ? 1 : 0.1) * TEXTURE.applyAsDouble(x, y);
        DoubleBinaryOperator down = (x, y) -> Math.sin(x / 10);
        Flow flow = between((x, y) -> scene.applyAsDouble(x, y + down.applyAsDouble(x, y)), scene);
        assertEquals(0, error(flow, (x, y) -> 0, down, (x, y) -> x > 6 ? 1 : 0), 0.15);
    }

    private Flow between(DoubleBinaryOperator before, DoubleBinaryOperator after) {
        return estimator().between(Scenes.plane(WIDTH, HEIGHT, before), Scenes.plane(WIDTH, HEIGHT, after), WIDTH);
    }
}
