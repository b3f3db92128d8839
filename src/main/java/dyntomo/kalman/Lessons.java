package dyntomo.kalman;

import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import dyntomo.projector.Frame;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** What one pass teaches the next: M first, and then Q and R under the new M. It covers one detector row. */
final class Lessons {
    /** For a pixel of a frame: the lessons in use, the next ones, and the best so far. */
    static final int BYTES_PER_PIXEL = 80;

    private final Sweep sweep;
    private final Learning learning;
    private final int size;
    private final Map<Integer, Motion> motions = new ConcurrentHashMap<>();
    private final Map<Integer, double[]> changeVariances = new HashMap<>();
    private final Map<Integer, double[]> rayVariances = new HashMap<>();
    private @Nullable DMatrixRMaj later;

    private Lessons(Sweep sweep, Learning learning) {
        this.sweep = sweep;
        this.learning = learning;
        size = sweep.problem().grid().size();
    }

    /** Runs a pass, and returns the model for the next. */
    static StateModel learn(Sweep sweep, Learning learning, Progress progress) {
        Lessons lessons = new Lessons(sweep, learning);
        sweep.smooth(learning.em() ? lessons::expect : null, progress);
        Threads.forEach(sweep.problem().frames() - 1, pair -> {
            progress.update("Learning", 1);
            lessons.motion(pair + 1);
        });
        return lessons.model();
    }

    private Motion motion(int frame) {
        Motion motion = motions.get(frame);
        if (motion == null) {
            motion = learning.between(sweep.result(0, frame - 1), sweep.result(0, frame), size);
            motions.put(frame, motion);
        }
        return motion;
    }

    private void expect(int frame, DMatrixRMaj covariance, @Nullable DMatrixRMaj lagged) {
        Modes modes = sweep.model().modes();
        Frame measured = sweep.problem().frame(sweep.rows(), frame).get(0);
        double[] image = sweep.image(0, frame);
        double[] rays = ExpectedErrors.ofRays(modes, measured, Vectors.toFloats(image), covariance);
        Arrays.setAll(rays, ray -> rays[ray] * (measured.isMeasured(ray) ? measured.weight(ray) : 1));
        rayVariances.put(frame, learning.safeguard() ? steadiedRays(measured, rays) : floored(rays, 1e-12));
        if (lagged != null && later != null) {
            Motion motion = motion(frame + 1);
            double[] change = Vectors.minus(sweep.image(0, frame + 1), motion.apply(image));
            double[] variances = ExpectedErrors.ofChange(modes, motion, covariance, later, lagged);
            Vectors.addScaled(1, Vectors.times(change, change), variances, variances.length);
            changeVariances.put(
                    frame + 1, learning.safeguard() ? steadiedChanges(variances) : floored(variances, 1e-12));
        }
        later = covariance;
    }

    /** One sample of each ray says little, so a frame's rays share their mean. The first pass's noise is the floor. */
    private double[] steadiedRays(Frame measured, double[] variances) {
        double mean = IntStream.range(0, variances.length)
                .filter(measured::isMeasured)
                .mapToDouble(ray -> variances[ray])
                .average()
                .orElse(0);
        return Vectors.filled(
                variances.length,
                Math.max(mean, Math.pow(sweep.model().settings().noise(), 2)));
    }

    /**
     * Smooths the variances over a detail of the basis, and floors them. A white Q puts only rank / pixels of its
     * variance into the basis, so plain EM shrinks Q by that factor in every pass. That is undone here.
     */
    private double[] steadiedChanges(double[] variances) {
        int rank = sweep.model().modes().rank();
        double mean = Math.max(Arrays.stream(variances).average().orElseThrow(), 1e-200);
        float[] smooth = sweep.model().modes().blurredOverDetail(Vectors.toFloats(Vectors.scaled(1 / mean, variances)));
        return floored(Vectors.scaled(mean * variances.length / rank, Vectors.toDoubles(smooth)), 0.01);
    }

    private static double[] floored(double[] variances, double shareOfMean) {
        double floor = Math.max(shareOfMean * Arrays.stream(variances).average().orElseThrow(), 1e-200);
        return Vectors.map(variances, variance -> Math.max(variance, floor));
    }

    private StateModel model() {
        StateModel old = sweep.model();
        Map<Integer, Transition> transitions = new HashMap<>();
        motions.forEach((frame, motion) -> {
            double[] variances = changeVariances.get(frame);
            transitions.put(
                    frame,
                    variances == null
                            ? StateModel.transition(old.settings(), old.basis(), motion)
                            : new PixelTransition(
                                    old.modes(), motion, Vectors.map(variances, variance -> 1 / variance)));
        });
        // The new model must not hold on to this object, and through it to every earlier pass.
        Map<Integer, double[]> rays = rayVariances;
        return old.with(
                frame -> Objects.requireNonNull(transitions.get(frame)),
                learning.em()
                        ? frame -> {
                            double[] variances = Objects.requireNonNull(rays.get(frame));
                            return ray -> variances[ray];
                        }
                        : old.noises());
    }
}
