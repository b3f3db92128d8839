package dyntomo.prepare;

import dyntomo.linalg.Vectors;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the views of a detector row that do not show the object: those with the beam off, and those with no sample. */
final class SpoiltViews {
    /** A dark view lies this far above all others, in line integrals, or as far as the object's contrast. */
    private static final double LEAST_GAP = 1;

    /** It has so many times the usual noise, or less than this share of the usual contrast. */
    private static final double NOISY = 4;

    private static final double FLAT = 0.3;

    /** An empty view has less than this share of the contrast of the next emptiest in its frame. */
    private static final double EMPTY = 0.15;

    private SpoiltViews() {}

    static BitSet of(Scan scan, int index, List<DetectorRow.Summary> views, Overview overview) {
        DetectorRow row = new DetectorRow(scan, index);
        BitSet spoilt = dark(views);
        for (int plane = 0; plane < row.planes(); plane++) {
            List<DetectorRow.Summary> own = views.subList(row.start(plane), row.start(plane + 1));
            double usual = Medians.quantile(
                    own.stream().mapToDouble(DetectorRow.Summary::contrast).toArray(), 0.3);
            for (int view = 0; own.size() >= 4 && view < own.size(); view++) {
                DetectorRow.Summary each = own.get(view);
                if (each.contrast() < EMPTY * usual
                        && each.contrast() <= 5 * each.noise()
                        && !overview.showsObject(row.start(plane) + view)
                        && isBlank(row, plane, view, each, usual)
                        && !isPastTheEnd(scan, index, plane, view, usual)) {
                    spoilt.set(row.start(plane) + view);
                }
            }
        }
        return spoilt;
    }

    /** A sheet that is seen edge on fills too few bins to show in a summary. */
    private static boolean isBlank(DetectorRow row, int plane, int view, DetectorRow.Summary summary, double usual) {
        double[] values = row.views(plane).get(view);
        boolean fits = row.views(plane).stream()
                .map(each -> Margins.of(Vectors.toFloats(each), 0, each.length))
                .allMatch(sides -> !(Math.max(sides.left(), sides.right()) > summary.high() + EMPTY * usual));
        return fits && Arrays.stream(values).noneMatch(value -> value > summary.high() + usual / 2);
    }

    /** A sample that sinks or shrinks leaves a row at its end, while the same view shows it in others. */
    private static boolean isPastTheEnd(Scan scan, int index, int plane, int view, double usual) {
        int rows = scan.detectorRows();
        IntPredicate showsMatter = other -> {
            if (other < 0 || other >= rows || other == index) {
                return false;
            }
            DetectorRow.Summary seen = DetectorRow.Summary.of(
                    new DetectorRow(scan, other).views(plane).get(view));
            return seen.contrast() > Math.max(EMPTY * usual, 5 * seen.noise());
        };
        return !(showsMatter.test(index - 1) && showsMatter.test(index + 1))
                && IntStream.of(index - 1, index + 1, rows / 4, rows / 2, 3 * rows / 4)
                        .anyMatch(showsMatter);
    }

    private static BitSet dark(List<DetectorRow.Summary> views) {
        double[] lows = views.stream()
                .mapToDouble(DetectorRow.Summary::low)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        BitSet dark = new BitSet();
        // The beam may have been off for most of the scan, so the lowest quarter is taken for sound.
        for (int rank = Math.max(1, lows.length / 4); rank < lows.length; rank++) {
            if (lows[rank] - lows[rank - 1] > LEAST_GAP) {
                double edge = lows[rank];
                DetectorRow.Summary sound = DetectorRow.Summary.typical(
                        views.stream().filter(view -> view.low() < edge).toList());
                for (int view = 0; view < views.size(); view++) {
                    DetectorRow.Summary each = views.get(view);
                    dark.set(
                            view,
                            each.low() >= edge
                                    && each.low() > sound.low() + sound.contrast() / 2
                                    && (each.noise() > NOISY * sound.noise()
                                            || each.contrast() < FLAT * sound.contrast()));
                }
                break;
            }
        }
        return dark;
    }
}
