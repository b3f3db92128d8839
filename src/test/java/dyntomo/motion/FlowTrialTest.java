package dyntomo.motion;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class FlowTrialTest {
    private static final int SIZE = 64;
    private static final DoubleBinaryOperator TEXTURE = Scenes.texture(5, 10);

    @Test
    void aNoisyDriftGetsTheQuickMethod() {
        Random random = new Random(1);
        assertEquals(
                FlowMethod.QUICK,
                winner(frame -> (x, y) -> TEXTURE.applyAsDouble(x - 1.5 * frame, y) + random.nextGaussian()));
    }

    @Test
    void thinRingsThatPassCloselyGetTheRobustMethod() {
        DoubleBinaryOperator ring = (x, y) -> Math.exp(-Math.pow((Math.hypot(x, y) - 7) / 1.5, 2));
        assertEquals(
                FlowMethod.ROBUST,
                winner(frame -> (x, y) ->
                        ring.applyAsDouble(x + 8 - 4 * frame, y + 9) + ring.applyAsDouble(x - 4 + 3 * frame, y - 9)));
    }

    @Test
    void aBlankBackgroundDoesNotHideTheNoiseOfASample() {
        Random random = new Random(2);
        assertEquals(
                FlowMethod.QUICK,
                winner(frame -> (x, y) -> Math.hypot(x - frame, y) < 18
                        ? TEXTURE.applyAsDouble(x - frame, y) + random.nextGaussian()
                        : 0));
    }

    @Test
    void aJumpInFaintNoiseGetsTheRobustMethod() {
        Random random = new Random(3);
        assertEquals(
                FlowMethod.ROBUST,
                winner(frame ->
                        (x, y) -> Scenes.withSquare(TEXTURE, 18 * frame - 18, 0).applyAsDouble(x, y)
                                + 0.4 * random.nextGaussian()));
    }

    private static FlowMethod winner(IntFunction<DoubleBinaryOperator> scene) {
        Hyperstack series =
                Hyperstack.of(new Shape(SIZE, SIZE, 1, 3), frame -> Scenes.plane(SIZE, SIZE, scene.apply(frame)));
        return FlowTrial.winner(Movie.copyOf(series), new Report(), Progress.NONE);
    }
}
