package dyntomo.scan;

import dyntomo.base.Require;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * How evenly spread sources turn from one frame to the next. The first four are those of S. Springer and others,
 * "Reconstruction and segmentation from sparse sequential X-ray measurements of wood logs".
 */
public enum Schedule {
    /** They stay. */
    FIXED,
    /** They turn by a given step. */
    STEP,
    /** They stand at a random turn in each frame. */
    RANDOM,
    /** They turn by about a quarter of their gap, in whole degrees that do not divide it. */
    QUARTER,
    /** They turn by the golden section of their gap. */
    GOLDEN;

    /** The angles, within one turn. The step counts only for {@link #STEP}, and the seed only for {@link #RANDOM}. */
    public Angles angles(int views, int frames, double span, double step, long seed) {
        Angles.requireCount(views, frames);
        Require.within("span", span, 1e-6, 360);
        Require.within("step", step, -360, 360);
        Angles angles =
                switch (this) {
                    case FIXED -> Angles.turning(views, frames, span, 0);
                    case STEP -> Angles.turning(views, frames, span, step);
                    case QUARTER -> Angles.turning(views, frames, span, quarter(span / views));
                    case GOLDEN -> Angles.golden(views, frames, span);
                    case RANDOM -> {
                        Angles fixed = Angles.turning(views, 1, span, 0);
                        yield new Angles(new Random(seed)
                                .doubles(frames, 0, span / views)
                                .mapToObj(
                                        turn -> fixed.map(angle -> angle + turn).ofFrame(0))
                                .toArray(double[][]::new));
                    }
                };
        return angles.map(angle -> Math.floorMod(Math.round(angle * 1e6), 360_000_000L) / 1e6);
    }

    /** The whole number nearest a quarter of the gap that does not divide it; the larger of two. */
    static int quarter(double gap) {
        return IntStream.rangeClosed(1, 361)
                .filter(step -> Math.abs(Math.IEEEremainder(gap, step)) > 1e-9)
                .boxed()
                .min(Comparator.<Integer>comparingDouble(step -> Math.abs(step - gap / 4))
                        .thenComparing(Comparator.reverseOrder()))
                .orElseThrow();
    }
}
