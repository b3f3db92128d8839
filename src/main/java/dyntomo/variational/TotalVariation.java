package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.motion.Flow;
import dyntomo.motion.FrameDifference;
import dyntomo.motion.MidwayDifference;
import dyntomo.projector.Frame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises, over non-negative frames x_k,
 *
 * <pre>|H x - y|^2 / 2 + a TV(x_k) + b |x_(k+1)(p + v/2) - x_k(p - v/2)|_1</pre>
 *
 * by the iteration of {@link PrimalDual}. It keeps its state, so a solve with other weights, another
 * motion or one more frame starts from the last.
 */
public final class TotalVariation {
    /** The bytes that a pixel of a frame takes, with those for estimating its motion. */
    public static final int BYTES_PER_PIXEL = 84;

    private final int width;
    private final List<FrameIterate> frames = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();

    /** Whether the first frame is a finished one that only holds the second. */
    private boolean anchored;

    /** Starts from empty square images, with no motion. */
    public TotalVariation(int width, List<Frame> measured) {
        this.width = width;
        Threads.map(measured.size(), index -> new FrameIterate(measured.get(index), width))
                .forEach(this::add);
    }

    /** A solver that goes on from here by itself. */
    public TotalVariation copy() {
        TotalVariation copy = new TotalVariation(width, List.of());
        frames.forEach(frame -> copy.frames.add(new FrameIterate(frame)));
        links.forEach(link -> copy.links.add(link.copy()));
        copy.anchored = anchored;
        return copy;
    }

    /** The current frames, as new arrays. */
    public List<float[]> images() {
        return frames.stream().map(FrameIterate::image).toList();
    }

    /** Adds a frame at the end, with a first guess at its image. */
    public void append(Frame measured, float[] guess) {
        FrameIterate frame = new FrameIterate(measured, width);
        frame.startFrom(guess);
        add(frame);
    }

    /** Keeps so many of the last frames. The first of them no longer changes, and carries the past into the rest. */
    public void keepLast(int count) {
        while (frames.size() > count) {
            frames.remove(0);
            links.remove(0);
            anchored = true;
        }
    }

    /** Ties each frame to the next along a flow, or with no flows, pixel to pixel. */
    public void follow(List<Flow> flows) {
        Collections.copy(
                links,
                Threads.map(
                        links.size(),
                        index -> links.get(index)
                                .along(
                                        flows.isEmpty()
                                                ? FrameDifference.STILL
                                                : new MidwayDifference(flows.get(index)))));
    }

    /**
     * Iterates until the frames settle.
     *
     * @param tolerance the relative change over a few iterations that counts as settled
     * @param heartbeat is called often, from any thread, and may throw to stop
     */
    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        if (anchored) {
            frames.get(0).startFrom(frames.get(0).image());
        }
        new PrimalDual(frames, anchored ? 1 : 0, ties(weights), weights).solve(tolerance, heartbeat);
    }

    List<FrameIterate> frames() {
        return frames;
    }

    List<PrimalDual.Tie> ties(Weights weights) {
        return IntStream.range(0, links.size())
                .mapToObj(index -> new PrimalDual.Tie(
                        links.get(index), frames.get(index), frames.get(index + 1), (float) weights.time()))
                .toList();
    }

    private void add(FrameIterate frame) {
        if (!frames.isEmpty()) {
            links.add(new Link(new float[width * width], FrameDifference.STILL));
        }
        frames.add(frame);
    }
}
