package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.scan.Grid;
import dyntomo.solver.Course;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The sharp method on the last few frames, each solve going on from the one before. There is no time for trial solves,
 * so the settings follow from the noise and from how well each new frame was predicted before it came.
 */
final class SlidingWindow implements LiveReconstruction {

    /** The window reaches back over about so many views. */
    private static final int VIEWS_IN_WINDOW = 30;

    /**
     * The iterations of the new frame alone, from which its motion shows, then of the whole window, which comes back
     * with every frame, and then of the two newest. The first frames, which start from nothing, get more.
     */
    private static final int ALONE = 20;

    private static final int TOGETHER = 10;
    private static final int NEWEST = 10;
    private static final int FIRST = 90;

    /** The motion is estimated from so many of the newest frames. */
    private static final int FRAMES_FOR_MOTION = 3;

    private static final double TOLERANCE = 0.004;

    /** The weight that the record of predictions keeps from one frame to the next. */
    private static final double MEMORY = 0.8;

    private final Grid grid;
    private final LiveOptions options;

    private final Sequence solver;
    private final Deque<Frame> recent = new ArrayDeque<>();
    private List<float[]> images = List.of();
    private List<Flow> flows = List.of();
    private int waiting;

    /** Fading sums over the new frames: the squared errors of predicting rest and motion, and the number of rays. */
    private double stillError;

    private double movedError;
    private double rays;

    SlidingWindow(Grid grid, LiveOptions options) {
        this.grid = grid;
        this.options = options;
        solver = Sequence.ofPlanes(grid.size(), List.of(), options.constraints());
    }

    @Override
    public Optional<float[]> next(Frame frame) {
        int length = options.lag()
                + Numbers.clamp(
                        Numbers.partsOf(VIEWS_IN_WINDOW, frame.projector().viewCount()), 3, 20);
        if (images.isEmpty()) {
            Memory.require((length + 2.0) * Sequence.BYTES_PER_PIXEL * grid.pixels(), "size or lag");
        }
        solver.append(frame, predict(frame));
        solver.keepLast(length + 1);
        if (frame.energy() > 0) {
            recent.add(frame);
        }
        while (recent.size() > length) {
            recent.remove();
        }
        images = solver.images();
        if (!recent.isEmpty()) {
            solve();
        }
        if (waiting < options.lag()) {
            waiting++;
            return Optional.empty();
        }
        return Optional.of(images.get(images.size() - 1 - waiting).clone());
    }

    @Override
    public List<float[]> lagging() {
        return images.subList(images.size() - waiting, images.size()).stream()
                .map(float[]::clone)
                .toList();
    }

    /** Guesses the new frame from the last, and notes whether the motion made that guess better. */
    private float[] predict(Frame frame) {
        if (images.isEmpty()) {
            return new float[grid.pixels()];
        }
        float[] still = images.get(images.size() - 1);
        float[] moved = flows.isEmpty() ? still : flows.get(flows.size() - 1).sample(still, -1);
        double memory = images.size() < 3 ? 0 : MEMORY;
        stillError = memory * stillError + squared(frame.whitened(frame.residual(still)));
        movedError = memory * movedError + squared(frame.whitened(frame.residual(moved)));
        rays = memory * rays + frame.measuredCount();
        return moves() ? moved : still;
    }

    private boolean moves() {
        return Objects.requireNonNullElse(options.motion(), movedError < stillError);
    }

    private void solve() {
        Scales scales = Scales.of(new Excerpt(0, 0, List.copyOf(recent)));
        // The less a frame differs from its prediction, beside the noise, the more strongly it is tied to it.
        double surprise = rays > 0 ? Math.min(stillError, movedError) / rays / Math.pow(scales.noise(), 2) : 1;
        double tie = Numbers.clamp(3 / Math.sqrt(Math.max(surprise - 1, 0.01)), 0.7, 8);
        Weights weights = new Weights(
                Objects.requireNonNullElse(options.spaceWeight(), 0.6 * scales.weight()),
                Objects.requireNonNullElse(options.timeWeight(), tie * scales.weight()),
                0);
        boolean follow = moves() && !flows.isEmpty();
        solver.follow(follow ? last(flows, 1) : List.of());
        Course settled = Course.settled(TOLERANCE);
        boolean early = images.size() < FRAMES_FOR_MOTION;
        solver.solveLast(early ? images.size() : 1, weights, settled.atMost(early ? FIRST : ALONE), () -> {});
        if (!Objects.equals(options.motion(), false)) {
            flows = new LucasKanade(Scales.motionWindow(grid.size()))
                    .estimate(last(solver.images(), FRAMES_FOR_MOTION), grid.size());
        }
        if (follow) {
            solver.follow(flows);
        }
        solver.solve(weights, settled.atMost(TOGETHER), () -> {});
        // A frame that came as a surprise has farther to go.
        solver.solveLast(2, weights, settled.atMost((int) Math.ceil(NEWEST / (tie * tie))), () -> {});
        images = solver.images();
    }

    private static <T> List<T> last(List<T> all, int count) {
        return all.subList(Math.max(0, all.size() - count), all.size());
    }

    private static double squared(double[] values) {
        return Vectors.dot(values, values);
    }
}
