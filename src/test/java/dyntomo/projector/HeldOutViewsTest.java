package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Ellipses;
import dyntomo.scan.Angles;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HeldOutViewsTest {
    private static List<Frame> frames(Angles angles) {
        return Problem.of(Ellipses.BODY.at(frame -> 0).scan(Ellipses.parallel(angles)), Ellipses.GRID)
                .row(0);
    }

    @Test
    void aStageThatTurnsOnLosesWholeFrames() {
        List<Frame> frames = frames(Angles.turning(10, 24, 30, 30));
        assertEquals(Optional.of(new Turning(3, 10)), Turning.of(frames));
        List<Integer> left = new HeldOutViews(frames)
                .left().stream().map(Frame::measuredCount).toList();
        assertEquals(Set.of(0, 10 * Ellipses.BINS), Set.copyOf(left));
        assertEquals(4, left.stream().filter(count -> count > 0).count(), 1);
    }

    @Test
    void spreadViewsAndAFixedWedgeAreNoTurn() {
        assertEquals(Optional.empty(), Turning.of(frames(Angles.golden(5, 24, 180))));
        assertEquals(Optional.empty(), Turning.of(frames(Angles.turning(10, 24, 30, 0))));
    }
}
