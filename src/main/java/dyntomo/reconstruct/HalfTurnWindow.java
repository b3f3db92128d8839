package dyntomo.reconstruct;

import dyntomo.projector.Excerpt;
import dyntomo.projector.Frame;
import dyntomo.projector.Turning;
import dyntomo.scan.Grid;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The sharp method live, for any stage. One that turns only a little in each frame gets one image from the views of its
 * last half turn, since frames that each fit their own wedge would writhe. Any other gets a {@link SlidingWindow}.
 */
final class HalfTurnWindow implements LiveReconstruction {
    private static final double TOLERANCE = 0.002;

    private final Grid grid;
    private final LiveOptions options;
    private final SlidingWindow sliding;
    private final Deque<Frame> recent = new ArrayDeque<>();
    private float[] image;
    private int count;

    /** The frames in half a turn, once the second frame has shown the stage to be such; otherwise 0. */
    private int length;

    HalfTurnWindow(Grid grid, LiveOptions options) {
        this.grid = grid;
        this.options = options;
        sliding = new SlidingWindow(grid, options);
        image = new float[grid.pixels()];
    }

    @Override
    public Optional<float[]> next(Frame frame) {
        if (++count == 2) {
            length = Turning.of(List.of(recent.getFirst(), frame))
                    .filter(Turning::isNarrow)
                    .map(Turning::framesInHalfTurn)
                    .orElse(0);
        }
        recent.add(frame);
        while (recent.size() > Math.max(1, length)) {
            recent.remove();
        }
        if (length == 0) {
            return sliding.next(frame);
        }
        Frame pooled = Frame.pooled(List.copyOf(recent));
        if (pooled.energy() > 0) {
            double weight = Objects.requireNonNullElse(
                    options.spaceWeight(),
                    0.7 * Scales.of(new Excerpt(0, 0, List.of(pooled))).weight());
            Sequence solver = Sequence.ofPlanes(grid.size(), List.of(), options.constraints());
            solver.append(pooled, image);
            solver.solve(new Weights(weight, weight, 0), TOLERANCE, () -> {});
            image = solver.images().get(0);
        }
        return count > options.lag() ? Optional.of(image.clone()) : Optional.empty();
    }

    @Override
    public List<float[]> lagging() {
        return length == 0
                ? sliding.lagging()
                : Stream.generate(image::clone)
                        .limit(Math.min(count, options.lag()))
                        .toList();
    }
}
