package dyntomo.tubes;

import dyntomo.base.Progress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Strings detections into tracks by a depth-first search, judged by the innovations of a linear Kalman filter against
 * detections that are strewn at random. A track may skip slices in which its detection failed.
 */
final class FeasibleTracks {
    private static final double DETECTED = 0.75;
    private static final int LONGEST_GAP = 10;
    private static final int MOST_VISITS = 400_000;

    /** The largest squared innovation of x, y and the radius together, in standard deviations. */
    private static final double GATE = 16;

    /** A track must have these log odds, beyond the number of places where it could have started. */
    private static final double SIGNIFICANT = 6;

    private final List<List<Detection>> slices;
    private final double logClutter;

    /** The best track that ends in each detection. A path that arrives with no better score goes no further. */
    private final Map<Detection, Node> best = new LinkedHashMap<>();

    private final Map<Detection, DMatrixRMaj> errors = new HashMap<>();
    private int visits;

    /** Detections, and the log odds that they are one tube. */
    record Track(List<Detection> detections, double score) {}

    private record Node(Detection detection, @Nullable Node parent, Belief belief, double score, double peak) {}

    private FeasibleTracks(List<List<Detection>> slices, double reach) {
        this.slices = slices;
        slices.forEach(slice -> slice.forEach(
                detection -> errors.put(detection, detection.evidence().covariance())));
        double largest = errors.keySet().stream()
                .mapToDouble(detection -> detection.section().radius())
                .max()
                .orElseThrow();
        logClutter = Math.log(slices.get(0).size() / (Math.PI * reach * reach * largest));
    }

    static List<Track> among(List<List<Detection>> slices, double reach, Progress progress) {
        FeasibleTracks search = new FeasibleTracks(slices, reach);
        for (int slice = 0; slice < slices.size(); slice++) {
            progress.update("Linking", (double) slice / slices.size());
            slices.get(slice).forEach(search::searchFrom);
        }
        if (search.visits >= MOST_VISITS) {
            progress.warn("The search for tracks reached its bound, and may have missed some. Give fewer candidates.");
        }
        double entry = Math.log(search.errors.size());
        return search.best.values().stream()
                .filter(node -> node.score >= node.peak && node.score > entry + SIGNIFICANT)
                .map(node -> new Track(
                        Stream.iterate(node, Objects::nonNull, Node::parent)
                                .map(Node::detection)
                                .sorted(Comparator.comparingInt(Detection::slice))
                                .toList(),
                        node.score - entry - SIGNIFICANT))
                .toList();
    }

    private void searchFrom(Detection start) {
        Deque<Node> stack = new ArrayDeque<>();
        stack.push(new Node(
                start,
                null,
                Belief.vague(start.evidence().about(), Smoothness.USUAL).updated(start.evidence()),
                0,
                0));
        while (!stack.isEmpty() && visits < MOST_VISITS) {
            Node node = stack.pop();
            if (improves(node.detection, node.score)) {
                visits++;
                best.put(node.detection, node);
                children(node).stream()
                        .sorted(Comparator.comparingDouble(child -> child.score - 3 * child.detection.slice()))
                        .forEach(stack::push);
            }
        }
    }

    private boolean improves(Detection detection, double score) {
        Node known = best.get(detection);
        return known == null || score > known.score + 1;
    }

    private List<Node> children(Node node) {
        List<Node> children = new ArrayList<>();
        Belief belief = node.belief;
        int from = node.detection.slice() + 1;
        for (int slice = from; slice < Math.min(slices.size(), from + LONGEST_GAP); slice++) {
            belief = belief.predicted(Smoothness.USUAL);
            for (Detection detection : slices.get(slice)) {
                double score = node.score + (slice - from) * Math.log(1 - DETECTED) + logOdds(belief, detection);
                if (score > -2 && improves(detection, score)) {
                    children.add(new Node(
                            detection, node, belief.updated(detection.evidence()), score, Math.max(score, node.peak)));
                }
            }
        }
        return children;
    }

    private double logOdds(Belief belief, Detection detection) {
        DMatrixRMaj error = Objects.requireNonNull(errors.get(detection));
        double squares = 0;
        double volume = 1;
        for (int index = 0; index < Section.CIRCLE; index++) {
            double variance = belief.covariance().get(index, index) + error.get(index, index);
            squares +=
                    Math.pow(detection.evidence().about()[index] - belief.mean().get(index), 2) / variance;
            volume *= 2 * Math.PI * variance;
        }
        return squares > GATE
                ? Double.NEGATIVE_INFINITY
                : Math.log(DETECTED) - (squares + Math.log(volume)) / 2 - logClutter;
    }
}
