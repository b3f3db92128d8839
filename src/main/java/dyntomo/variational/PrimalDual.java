package dyntomo.variational;

import dyntomo.base.Threads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The over-relaxed primal-dual iteration of A. Chambolle and T. Pock, "A first-order primal-dual algorithm for convex
 * problems with applications to imaging" (2011), on frames that are tied to each other in pairs.
 */
final class PrimalDual {
    private static final int ITERATIONS_BETWEEN_TESTS = 15;
    private static final int MOST_ITERATIONS = 3000;

    private final List<FrameIterate> frames;
    private final List<FrameIterate> fixed;
    private final List<FrameIterate> moving;
    private final List<Tie> ties;
    private final Map<FrameIterate, List<Tie>> tiesOf = new HashMap<>();
    private final Weights weights;

    /**
     * An l1 penalty on the difference of two frames.
     *
     * @param waiting how many of them have yet to step in this iteration
     */
    record Tie(Link link, FrameIterate before, FrameIterate after, float weight, AtomicInteger waiting) {
        Tie(Link link, FrameIterate before, FrameIterate after, float weight) {
            this(link, before, after, weight, new AtomicInteger());
        }

        int side(FrameIterate frame) {
            return frame.equals(after) ? 1 : -1;
        }
    }

    /** The first {@code fixed} frames do not change. */
    PrimalDual(List<FrameIterate> frames, int fixed, List<Tie> ties, Weights weights) {
        this.frames = frames;
        this.fixed = frames.subList(0, fixed);
        moving = frames.subList(fixed, frames.size());
        this.ties = ties;
        this.weights = weights;
        for (Tie tie : ties) {
            for (FrameIterate end : List.of(tie.before, tie.after)) {
                tiesOf.computeIfAbsent(end, frame -> new ArrayList<>()).add(tie);
            }
        }
    }

    /** See {@link TotalVariation#solve}. */
    void solve(double tolerance, Runnable heartbeat) {
        List<Snapshot> before = Threads.map(
                frames.size(), index -> Snapshot.of(frames.get(index).image(), null));
        for (int done = 0; done < MOST_ITERATIONS; done += ITERATIONS_BETWEEN_TESTS) {
            Steps steps = steps(before);
            for (int iteration = 0; iteration < ITERATIONS_BETWEEN_TESTS; iteration++) {
                iterate(steps, heartbeat);
            }
            List<Snapshot> old = before;
            before = Threads.map(
                    frames.size(), index -> Snapshot.of(frames.get(index).image(), old.get(index)));
            if (sum(before, Snapshot::change) <= tolerance * tolerance * sum(before, Snapshot::energy)) {
                return;
            }
        }
    }

    /** Each thread takes a run of frames, and steps a tie once both its frames are done and still in the cache. */
    private void iterate(Steps steps, Runnable heartbeat) {
        for (Tie tie : ties) {
            tie.waiting.set(fixed.contains(tie.before) ? 1 : 2);
        }
        int runs = Math.min(Threads.available(), moving.size());
        Threads.forEach(runs, run -> {
            for (FrameIterate frame : moving.subList(moving.size() * run / runs, moving.size() * (run + 1) / runs)) {
                heartbeat.run();
                List<Tie> own = tiesOf(frame);
                frame.step(
                        steps,
                        weights,
                        gradient -> own.forEach(tie -> tie.link.addGradient(tie.side(frame), gradient)));
                for (Tie tie : own) {
                    if (tie.waiting.decrementAndGet() == 0) {
                        tie.link.step(tie.before.ahead(), tie.after.ahead(), steps.dual(), tie.weight);
                    }
                }
            }
        });
    }

    /** Balances the steps by the size of the images over that of the dual variables, which the weights bound. */
    private Steps steps(List<Snapshot> images) {
        double mass = sum(images, Snapshot::mass);
        double contrast = mass > 0
                ? sum(images, Snapshot::energy) / mass
                : frames.stream().mapToDouble(FrameIterate::flatValue).max().orElse(0);
        double coverage =
                frames.stream().mapToDouble(FrameIterate::meanCoverage).max().orElse(0);
        double bound = Math.sqrt(weights.space() * Math.max(weights.space(), ties.isEmpty() ? 0 : weights.time()));
        double gain = coverage > 0 ? 0.2 * coverage : 1;
        Steps steps = new Steps(
                (float) (contrast > 0 ? Math.min(0.3 * gain * contrast / bound, 100 / gain) : 1 / gain), (float) gain);
        Threads.forEach(frames.size(), index -> {
            FrameIterate frame = frames.get(index);
            float[] throughTies = new float[frame.ahead().length];
            tiesOf(frame).forEach(tie -> tie.link.addCoverage(tie.side(frame), throughTies));
            frame.setSteps(steps, throughTies);
        });
        return steps;
    }

    private List<Tie> tiesOf(FrameIterate frame) {
        return tiesOf.getOrDefault(frame, List.of());
    }

    private static double sum(List<Snapshot> snapshots, ToDoubleFunction<Snapshot> figure) {
        return snapshots.stream().mapToDouble(figure).sum();
    }

    /** A frame's image, with the sums of its values, of their squares, and of their squared changes. */
    private record Snapshot(float[] image, double mass, double energy, double change) {
        static Snapshot of(float[] image, @Nullable Snapshot earlier) {
            float[] old = earlier == null ? image : earlier.image;
            double mass = 0;
            double energy = 0;
            double change = 0;
            for (int pixel = 0; pixel < image.length; pixel++) {
                double value = image[pixel];
                double difference = value - old[pixel];
                mass += value;
                energy += value * value;
                change += difference * difference;
            }
            return new Snapshot(image, mass, energy, change);
        }
    }
}
