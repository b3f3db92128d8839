package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import org.junit.jupiter.api.Test;

class QuickFlowTest extends FlowEstimatorContract {
    @Override
    FlowEstimator estimator() {
        return new QuickFlow(Progress.NONE);
    }

    @Test
    void followsAShearWhenTheCellsDoNotDivideTheFrame() {
        int width = 61;
        int height = 47;
        Flow flow = estimator()
                .between(
                        Scenes.plane(width, height, (x, y) -> TEXTURE.applyAsDouble(x + 0.08 * y, y - 2)),
                        Scenes.plane(width, height, TEXTURE),
                        width);
        for (int row = 8; row < height - 8; row++) {
            assertEquals(0.08 * (row - height / 2.0), flow.right()[row * width + 30], 0.15);
            assertEquals(-2, flow.down()[row * width + 30], 0.15);
        }
    }
}
