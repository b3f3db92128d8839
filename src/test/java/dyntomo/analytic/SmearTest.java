package dyntomo.analytic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmearTest {
    /** More than one band of lines. */
    private static final int SIZE = 261;

    private static final int BINS = 300;

    @ParameterizedTest
    @ValueSource(doubles = {0, 17, 45, 90, 110, 135, 180, 260, 315})
    void bothSmearsReadAViewWhereEachPixelFalls(double degrees) {
        float[] ramp = new float[BINS];
        IntStream.range(0, BINS).forEach(bin -> ramp[bin] = bin);
        double cosine = Math.cos(Math.toRadians(degrees));
        double sine = Math.sin(Math.toRadians(degrees));
        Linear place = new Linear(cosine, sine, 150.3 - 130 * (cosine + sine));
        List<FilteredView> views = List.of(new FilteredView(ramp, place, new Linear(0, 0, 1)));
        float[] parallel = ParallelSmear.of(views, SIZE, () -> {});
        float[] fan = FanSmear.of(views, SIZE, () -> {});
        for (int pixel = 0; pixel < fan.length; pixel++) {
            double bin = 150.3 + cosine * (pixel % SIZE - 130) + sine * (pixel / SIZE - 130);
            double inside = Math.min(bin, BINS - 1 - bin);
            if (Math.abs(inside) > 0.1) {
                assertEquals(inside > 0 ? bin : 0, fan[pixel], 1e-4);
                assertEquals(inside > 0 ? bin : 0, parallel[pixel], 1.0 / 32 + 1e-4);
            }
        }
        assertArrayEquals(parallel, Parallelization.runSingleThreaded(() -> ParallelSmear.of(views, SIZE, () -> {})));
    }
}
