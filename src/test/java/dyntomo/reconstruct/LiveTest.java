package dyntomo.reconstruct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LiveTest {
    private final Simulation scan = Fixtures.scanOf(Phantom.HEART, 32, 14, 4);

    @Test
    void lagHelpsAndTheSharpMethodBeatsTheKalmanFilter() {
        double lagging = error(new LiveOptions(LiveOptions.Method.SHARP, 2, null, null, null, null));
        double sharp = error(LiveOptions.AUTOMATIC);
        double kalman = error(new LiveOptions(LiveOptions.Method.KALMAN, 0, null, null, null, 200));
        assertTrue(lagging < sharp && sharp < kalman && kalman < 0.4, lagging + " " + sharp + " " + kalman);
    }

    @Test
    void anImageComesAfterItsLagAndNoLater() {
        LiveReconstruction live =
                new LiveOptions(LiveOptions.Method.SHARP, 2, null, null, null, null).start(new Grid(32, 1));
        List<Frame> frames = Fixtures.problemOf(scan).row(0).subList(0, 4);
        assertEquals(
                List.of(false, false, true, true),
                frames.stream().map(frame -> live.next(frame).isPresent()).toList());
        assertEquals(2, live.lagging().size());
    }

    @ParameterizedTest
    @EnumSource
    void emptyAndLostFramesGiveFiniteImages(LiveOptions.Method method) {
        LiveReconstruction live = new LiveOptions(method, 0, null, null, null, null).start(new Grid(32, 1));
        Frame good = Fixtures.problemOf(scan).row(0).get(0);
        Frame lost = new Frame(good.projector(), Vectors.toFloats(Vectors.filled(good.values().length, Double.NaN)));
        assertArrayEquals(new float[1024], live.next(lost).orElseThrow());
        assertArrayEquals(
                new float[1024],
                live.next(new Frame(good.projector(), new float[good.values().length]))
                        .orElseThrow());
        live.next(good);
        assertTrue(
                Arrays.stream(Vectors.toDoubles(live.next(lost).orElseThrow())).sum() > 0);
    }

    private double error(LiveOptions options) {
        LiveReconstruction live = options.start(new Grid(32, 1));
        List<float[]> images = new ArrayList<>();
        Fixtures.problemOf(scan).row(0).forEach(frame -> live.next(frame).ifPresent(images::add));
        images.addAll(live.lagging());
        return Fixtures.error(Hyperstack.of(scan.truth().shape(), images::get), scan.truth());
    }
}
