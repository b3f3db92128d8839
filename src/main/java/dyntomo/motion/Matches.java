package dyntomo.motion;

import dyntomo.base.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the jumps that a flow has missed, by matching descriptors on a grid. */
final class Matches {
    /** Pixels between the points of the grid. */
    static final int STEP = 3;

    /** The longest jump along either axis, in pixels. */
    private static final int REACH = 32;

    /** A match's distance must be below this share of the distance along the flow. */
    private static final float GAIN = 0.25f;

    /** Below this distance the flow is good enough: each of the 72 entries is within a tenth of the typical slope. */
    private static final float EXPLAINED = 0.72f;

    /** Every other place must be so many times as distant as the match, and not be good enough itself. */
    private static final float MARGIN = 2;

    /** So many neighbours on the grid must move alike. */
    private static final int BACKERS = 2;

    /** The guided flow is taken where its mismatch, in a window of so many pixels, is below this share of the other. */
    private static final double WINDOW = 1.5;

    private static final float CLEARLY_BETTER = 0.5f;

    private Matches() {}

    /** The matches that fit far better than the flow, hold both ways, have no rival, and agree with neighbours. */
    static List<Match> missedBy(Flow flow, ImagePair pair, Progress progress) {
        int width = pair.width();
        Descriptors from = new Descriptors(pair.before(), width);
        Descriptors to = new Descriptors(pair.after(), width);
        List<Match> mutual = new ArrayList<>();
        for (int row = STEP / 2; row < pair.height(); row += STEP) {
            progress.update("Estimating motion", (double) row / pair.height());
            for (int column = STEP / 2; column < width; column += STEP) {
                int pixel = row * width + column;
                Match known = new Match(column, row, Math.round(flow.right()[pixel]), Math.round(flow.down()[pixel]));
                float distance = from.distance(known, to);
                if (distance > EXPLAINED && pair.knownBefore()[pixel] > 0.5) {
                    from.nearest(column, row, to, REACH, GAIN * distance)
                            .filter(match -> !match.isBackedBy(known, 0) && leadsBack(match, from, to))
                            .filter(match ->
                                    !from.hasRival(match, to, REACH, MARGIN * from.distance(match, to) + EXPLAINED))
                            .ifPresent(mutual::add);
                }
            }
        }
        return IntStream.range(0, mutual.size())
                .filter(index -> isBacked(mutual, index, width / STEP + 2))
                .mapToObj(mutual::get)
                .toList();
    }

    /** Writes the matches into a guided flow, and copies that into a plain one where it fits clearly better. */
    static void adopt(List<Match> matches, Flow guided, Flow plain, ImagePair pair) {
        sharpen(guided, matches);
        float[] plainMismatch = pair.mismatch(plain, WINDOW);
        float[] guidedMismatch = pair.mismatch(guided, WINDOW);
        for (int pixel = 0; pixel < plainMismatch.length; pixel++) {
            if (guidedMismatch[pixel] < CLEARLY_BETTER * plainMismatch[pixel]) {
                plain.right()[pixel] = guided.right()[pixel];
                plain.down()[pixel] = guided.down()[pixel];
            }
        }
    }

    /** Gives each pixel near a match the motion of the nearest, since smoothness rounds off a small object's jump. */
    private static void sharpen(Flow flow, List<Match> matches) {
        for (int reach = 2 * STEP; reach > 0; reach--) {
            for (Match match : matches) {
                int left = Math.max(0, match.column() - reach);
                int end = Math.min(flow.width(), match.column() + reach + 1);
                for (int row = Math.max(0, match.row() - reach);
                        row < Math.min(flow.height(), match.row() + reach + 1);
                        row++) {
                    Arrays.fill(flow.right(), row * flow.width() + left, row * flow.width() + end, match.right());
                    Arrays.fill(flow.down(), row * flow.width() + left, row * flow.width() + end, match.down());
                }
            }
        }
    }

    private static boolean leadsBack(Match match, Descriptors from, Descriptors to) {
        return to.nearest(
                        match.column() + match.right(),
                        match.row() + match.down(),
                        from,
                        REACH,
                        from.distance(match, to))
                .map(back -> Math.abs(back.right() + match.right()) <= 1 && Math.abs(back.down() + match.down()) <= 1)
                .orElse(true);
    }

    /** The list runs row by row, so neighbours lie within a span of it. */
    private static boolean isBacked(List<Match> matches, int index, int span) {
        return matches.subList(Math.max(0, index - span), Math.min(matches.size(), index + span + 1)).stream()
                        .filter(other -> matches.get(index).isBackedBy(other, STEP))
                        .count()
                >= BACKERS;
    }
}
