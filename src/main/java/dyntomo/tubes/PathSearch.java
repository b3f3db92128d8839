package dyntomo.tubes;

import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the likeliest tube of constant radius among all paths through a grid, by dynamic programming, before anything
 * is decided about a single slice. Steps, starts and ends are charged their log probabilities, so in pure noise a score
 * above t has a chance of about exp(-t).
 */
final class PathSearch {
    /** The log probabilities of moving 0, 1 and 2 cells along an axis in one slice. */
    private static final float[] STEPS = {(float) Math.log(0.74), (float) Math.log(0.115), (float) Math.log(0.015)};

    /** Where the density is not known, those are tried at which a slice has these signal-to-noise ratios. */
    private static final double[] CONTRASTS = {2, 5, 15};

    /** A path and its log odds. */
    record Found(Tube tube, double density, double score) {}

    private PathSearch() {}

    static Found best(Views views, @Nullable Double density, int parameters, Progress progress) {
        List<MatchedFilter> bank = MatchedFilter.bank(views.reach());
        Memory.require(
                8.0
                        * Threads.available()
                        * views.slices()
                        * Math.pow(bank.get(0).side(), 2),
                "the number of bins or slices");
        List<Found> found = Threads.map(bank.size(), index -> {
            MatchedFilter filter = bank.get(index);
            List<MatchedFilter.Response> responses = Threads.map(views.slices(), slice -> {
                progress.update("Searching", (double) index / bank.size());
                return filter.apply(views, slice);
            });
            double[] densities = density != null
                    ? new double[] {density}
                    : Vectors.scaled(1 / Math.sqrt(filter.energy(views.rays(0).views())), CONTRASTS);
            return Arrays.stream(densities)
                    .mapToObj(trial -> best(filter, responses, trial, parameters))
                    .max(Comparator.comparingDouble(Found::score))
                    .orElseThrow();
        });
        return Collections.max(found, Comparator.comparingDouble(Found::score));
    }

    /** The cost of starting or ending inside the scan. */
    static double endCost(int slices) {
        return Math.log(slices);
    }

    private static Found best(
            MatchedFilter filter, List<MatchedFilter.Response> responses, double density, int parameters) {
        int side = filter.side();
        int slices = responses.size();
        float[] scores = new float[side * side];
        Arrays.fill(scores, Float.NEGATIVE_INFINITY);
        // For each slice and point, the step along each axis that led there, and whether the path starts there.
        byte[][][] steps = new byte[slices][2][scores.length];
        List<BitSet> starts = new ArrayList<>();
        double best = Double.NEGATIVE_INFINITY;
        int[] end = new int[2];
        for (int slice = 0; slice < slices; slice++) {
            Threads.beat();
            scores = spread(spread(scores, side, 1, steps[slice][0]), side, side, steps[slice][1]);
            float birth = (float) (-Math.log(scores.length) - (slice == 0 ? 0 : endCost(slices)));
            double death = slice == slices - 1 ? 0 : endCost(slices);
            MatchedFilter.Response response = responses.get(slice);
            BitSet born = new BitSet();
            for (int point = 0; point < scores.length; point++) {
                if (scores[point] < birth) {
                    scores[point] = birth;
                    born.set(point);
                }
                scores[point] += (float) (density * (response.overlaps()[point] - density * response.energy() / 2));
                if (scores[point] - death > best) {
                    best = scores[point] - death;
                    end = new int[] {slice, point};
                }
            }
            starts.add(born);
        }
        Deque<Section> sections = new ArrayDeque<>();
        int slice = end[0];
        for (int point = end[1]; ; slice--) {
            sections.addFirst(filter.section(point, parameters));
            if (starts.get(slice).get(point)) {
                break;
            }
            point += side * steps[slice][1][point];
            point += steps[slice][0][point];
        }
        double[] vague = Vectors.filled(parameters, sections.getFirst().radius() / 3);
        return new Found(
                new Tube(slice, List.copyOf(sections), Collections.nCopies(sections.size(), vague)), density, best);
    }

    /** The best score that one step along an axis brings to each point. */
    private static float[] spread(float[] scores, int side, int stride, byte[] taken) {
        float[] reached = new float[scores.length];
        for (int point = 0; point < scores.length; point++) {
            int place = stride == 1 ? point % side : point / side;
            reached[point] = Float.NEGATIVE_INFINITY;
            for (int step = Math.max(-2, -place); step <= Math.min(2, side - 1 - place); step++) {
                float score = scores[point + step * stride] + STEPS[Math.abs(step)];
                if (score > reached[point]) {
                    reached[point] = score;
                    taken[point] = (byte) step;
                }
            }
        }
        return reached;
    }
}
