package dyntomo.reconstruct;

import dyntomo.base.Memory;
import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Flow;
import dyntomo.motion.LucasKanade;
import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.scan.Grid;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The sharp method on the last few frames, each solve going on from the one before. There is no time for trial solves,
 * so the settings follow from the noise and from how well each new frame was predicted before it came.
 */
final class SlidingWindow implements LiveReconstruction {

    /** The window reaches back over about so many views. */
    private static final int VIEWS_IN_WINDOW = 30;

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
                Objects.requireNonNullElse(options.spaceWeight(), 0.7 * scales.weight()),
                Objects.requireNonNullElse(options.timeWeight(), tie * scales.weight()),
                0);
        boolean follow = moves() && !flows.isEmpty();
        solver.follow(follow ? extended(flows, images.size() - 1) : List.of());
        solver.solve(weights, TOLERANCE, () -> {});
        images = solver.images();
        if (!Objects.equals(options.motion(), false)) {
            flows = new LucasKanade(Scales.motionWindow(grid.size())).estimate(images, grid.size());
        }
        if (follow) {
            solver.follow(flows);
            solver.solve(weights, TOLERANCE, () -> {});
            images = solver.images();
        }
    }

    /** The last so many flows, once the newest has been repeated for the new frame. */
    private static List<Flow> extended(List<Flow> flows, int count) {
        return IntStream.rangeClosed(flows.size() + 1 - count, flows.size())
                .mapToObj(index -> flows.get(Numbers.clamp(index, 0, flows.size() - 1)))
                .toList();
    }

    private static double squared(double[] values) {
        return Vectors.dot(values, values);
    }
}
