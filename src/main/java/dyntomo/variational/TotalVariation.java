package dyntomo.variational;

import dyntomo.base.Threads;
import dyntomo.motion.Flow;
import dyntomo.motion.MidwayDifference;
import dyntomo.projector.Frame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Minimises, over non-negative frames x_k,
 *
 * <pre>|H x - y|^2 / 2 + a TV(x_k) + b |x_(k+1)(p + v/2) - x_k(p - v/2)|_1</pre>
 *
 * by the over-relaxed primal-dual iteration of A. Chambolle and T. Pock, "A first-order primal-dual algorithm for
 * convex problems with applications to imaging" (2011). It keeps its state, so a solve with other weights, another
 * motion or one more frame starts from the last.
 */
public final class TotalVariation {
    /** The bytes that a pixel of a frame takes, with those for estimating its motion. */
    public static final int BYTES_PER_PIXEL = 80;

    private static final int ITERATIONS_BETWEEN_TESTS = 15;
    private static final int MOST_ITERATIONS = 3000;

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
                                .along(flows.isEmpty() ? null : new MidwayDifference(flows.get(index)))));
    }

    /**
     * Iterates until the frames settle.
     *
     * @param tolerance the relative change in {@value #ITERATIONS_BETWEEN_TESTS} iterations that counts as settled
     * @param heartbeat is called in every iteration, and may throw to stop
     */
    public void solve(Weights weights, double tolerance, Runnable heartbeat) {
        List<float[]> before = images();
        int first = anchored ? 1 : 0;
        if (anchored) {
            frames.get(0).startFrom(before.get(0));
        }
        for (int done = 0; done < MOST_ITERATIONS; done += ITERATIONS_BETWEEN_TESTS) {
            Steps steps = steps(weights, before);
            for (int iteration = 0; iteration < ITERATIONS_BETWEEN_TESTS; iteration++) {
                heartbeat.run();
                Threads.forEach(
                        frames.size() - first,
                        index -> frames.get(first + index)
                                .step(
                                        steps,
                                        weights,
                                        gradient -> forLinks(
                                                first + index, (link, side) -> link.addGradient(side, gradient))));
                Threads.forEach(
                        links.size(),
                        index -> links.get(index)
                                .step(
                                        frames.get(index).ahead(),
                                        frames.get(index + 1).ahead(),
                                        steps.dual(),
                                        (float) weights.time()));
            }
            List<float[]> after = images();
            if (settled(before, after, tolerance)) {
                return;
            }
            before = after;
        }
    }

    private void add(FrameIterate frame) {
        if (!frames.isEmpty()) {
            links.add(new Link(new float[width * width], null));
        }
        frames.add(frame);
    }

    /** Balances the steps by the size of the images over that of the dual variables, which the weights bound. */
    private Steps steps(Weights weights, List<float[]> images) {
        double mass = 0;
        double energy = 0;
        for (float[] image : images) {
            for (float value : image) {
                mass += value;
                energy += (double) value * value;
            }
        }
        double contrast = mass > 0
                ? energy / mass
                : frames.stream().mapToDouble(FrameIterate::flatValue).max().orElse(0);
        double coverage =
                frames.stream().mapToDouble(FrameIterate::meanCoverage).max().orElse(0);
        double bound = Math.sqrt(weights.space() * Math.max(weights.space(), links.isEmpty() ? 0 : weights.time()));
        double gain = coverage > 0 ? 0.2 * coverage : 1;
        Steps steps = new Steps(
                (float) (contrast > 0 ? Math.min(0.3 * gain * contrast / bound, 100 / gain) : 1 / gain), (float) gain);
        Threads.forEach(frames.size(), index -> {
            float[] throughTime = new float[width * width];
            forLinks(index, (link, side) -> link.addCoverage(side, throughTime));
            frames.get(index).setSteps(steps, throughTime);
        });
        return steps;
    }

    private void forLinks(int frame, ObjIntConsumer<Link> action) {
        if (frame > 0) {
            action.accept(links.get(frame - 1), 1);
        }
        if (frame < links.size()) {
            action.accept(links.get(frame), -1);
        }
    }

    private static boolean settled(List<float[]> before, List<float[]> after, double tolerance) {
        double change = 0;
        double energy = 0;
        for (int frame = 0; frame < after.size(); frame++) {
            float[] old = before.get(frame);
            float[] image = after.get(frame);
            for (int pixel = 0; pixel < image.length; pixel++) {
                double difference = image[pixel] - old[pixel];
                change += difference * difference;
                energy += (double) image[pixel] * image[pixel];
            }
        }
        return change <= tolerance * tolerance * energy;
    }
}
