package dyntomo.projector;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NoiseTest {
    private static final Projector VIEWS = new JosephProjector(
            new Geometry(new ParallelBeam(), new Detector(5000, 1), new Angles(new double[] {0, 90})),
            0,
            new Grid(4, 1));

    @Test
    void gaussianNoiseIsFoundOnARampBesideMaskedAndMissingRays() {
        Random random = new Random(1);
        float[] values = new float[VIEWS.rayCount()];
        for (int ray = 3000; ray < values.length; ray++) {
            values[ray] = ray % 50 == 0 ? Float.NaN : (float) (0.1 * ray + 0.3 * random.nextGaussian());
        }
        assertEquals(0.3, Noise.deviation(List.of(new Frame(VIEWS, values))), 0.02);
    }

    @Test
    void flatViewsTellNothing() {
        assertEquals(0, Noise.deviation(List.of(new Frame(VIEWS, new float[VIEWS.rayCount()]))));
    }
}
