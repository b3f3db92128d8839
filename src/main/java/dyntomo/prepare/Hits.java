package dyntomo.prepare;

import dyntomo.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rays of a plane that a stray photon or a fault of the read-out has spoilt. A hit is one or two bins that
 * lie
 * far below or above both sides. So is a pin, or a crack that is seen edge on, and therefore a hit also needs a witness
 * against it.
 */
final class Hits {
    /** A hit strays by so many deviations of the noise, and by this share of the object's contrast. */
    private static final double DEVIATIONS = 8;

    private static final double LEAST_SHARE = 0.03;

    /** It also strays so many times as far as anything does in a usual view of its plane. */
    private static final double RARE = 2.5;

    /** Views are close if no point of the object moves by more bins from one to the next. */
    private static final int CLOSE = 2;

    private final List<double[]> views;
    private final double[] degrees;
    private final DetectorRow.Summary typical;
    private final @Nullable Double openBeam;
    private final Supplier<List<List<double[]>>> rowsBeside;
    private final boolean cone;

    /**
     * Takes views whose levels have been taken off.
     *
     * @param openBeam its counts, if the values are known to come from counts, and so cannot be brighter than it
     * @param rowsBeside gives the same views of the detector rows above and below
     * @param cone whether those show the same bodies a little higher and lower
     */
    Hits(
            List<double[]> views,
            double[] degrees,
            DetectorRow.Summary typical,
            @Nullable Double openBeam,
            Supplier<List<List<double[]>>> rowsBeside,
            boolean cone) {
        this.views = views;
        this.degrees = degrees;
        this.typical = typical;
        this.openBeam = openBeam;
        this.rowsBeside = rowsBeside;
        this.cone = cone;
    }

    /** The rays, counted through the plane. */
    BitSet find() {
        BitSet hits = new BitSet();
        double least = Math.max(DEVIATIONS * typical.noise(), LEAST_SHARE * typical.contrast());
        for (int sign = -1; sign <= 1; sign += 2) {
            double[] largest = new double[views.size()];
            List<int[]> suspects = new ArrayList<>();
            for (int view = 0; view < views.size(); view++) {
                double[] values = views.get(view);
                for (int bin = 0; bin < values.length; bin++) {
                    double size = stray(values, bin, sign);
                    largest[view] = size > largest[view] ? size : largest[view];
                    if (size > least) {
                        suspects.add(new int[] {view, bin});
                    }
                }
            }
            // The lower median, which in a few views is not the hit's own.
            double usual = suspects.isEmpty() || views.size() < 3 ? Double.NaN : Medians.quantile(largest, 0.4);
            for (int[] suspect : suspects) {
                if (isHit(suspect[0], suspect[1], sign, usual)) {
                    hits.set(suspect[0] * views.get(0).length + suspect[1]);
                }
            }
        }
        return hits;
    }

    private boolean isHit(int view, int bin, int sign, double usual) {
        double[] values = views.get(view);
        double size = stray(values, bin, sign);
        boolean brighterThanAir = sign < 0
                && values[bin] < -DEVIATIONS * typical.noise() - LEAST_SHARE * typical.contrast()
                && values[bin] + size > -size / 4;
        if (brighterThanAir && openBeam != null) {
            return true;
        }
        double ofCounts =
                openBeam == null ? 0 : Math.sqrt(Math.exp(Math.max(values[bin], values[bin] - sign * size)) / openBeam);
        if (!(size > RARE * usual) || size < DEVIATIONS * Math.max(ofCounts, noiseAround(values, bin))) {
            return false;
        }
        if (brighterThanAir) {
            return true;
        }
        if (cone
                && rowsBeside.get().stream()
                        .anyMatch(row -> Tips.goesOn(values[bin], sign * size, row.get(view), bin))) {
            return false;
        }
        List<List<double[]>> rows = rowsBeside.get().stream()
                .filter(row -> areAlike(values, row.get(view), bin, size))
                .toList();
        if (rows.stream().anyMatch(row -> shows(row.get(view), bin, 1, sign, size))) {
            return false;
        }
        return !rows.isEmpty() || closeViewsLackIt(view, bin, sign, size) || sumIsOff(view, sign, size);
    }

    /** Only a row that shows the same around a bin can say what belongs there. Levels may differ. */
    private static boolean areAlike(double[] view, double[] other, int bin, double size) {
        double[] differences = Vectors.minus(view, other);
        double[] near = Arrays.copyOfRange(differences, Math.max(0, bin - 6), Math.min(view.length, bin + 7));
        double usual = Medians.of(near);
        double[] off = Vectors.map(near, difference -> Math.abs(difference - usual));
        return Medians.quantile(off, 0.75) < size / 5 && Math.abs(usual - Medians.of(differences)) < size / 2;
    }

    private boolean closeViewsLackIt(int view, int bin, int sign, double size) {
        double closest = Math.toDegrees(2.0 * CLOSE / views.get(0).length);
        return IntStream.of(view - 1, view + 1)
                .allMatch(other -> other >= 0
                        && other < views.size()
                        && Math.abs(degrees[other] - degrees[view]) <= closest
                        && !shows(views.get(other), bin, CLOSE + 1, sign, size));
    }

    /** Every view of an object that fits on the detector adds up to about the same. */
    private boolean sumIsOff(int view, int sign, double size) {
        double[] others = IntStream.range(Math.max(0, view - 6), Math.min(views.size(), view + 7))
                .filter(other -> other != view)
                .mapToDouble(this::sum)
                .toArray();
        double off = sign * (sum(view) - Medians.of(others));
        double doubt = Math.max(Medians.scatter(others), typical.noise() * Math.sqrt(views.get(0).length));
        return off > size / 2 && off > 4 * doubt && size > 5 * doubt;
    }

    private double sum(int view) {
        double[] values = views.get(view);
        return IntStream.range(0, values.length)
                .mapToDouble(bin -> Double.isFinite(values[bin]) ? values[bin] : Medians.around(values, bin, 2))
                .sum();
    }

    private static boolean shows(double[] view, int bin, int reach, int sign, double size) {
        return IntStream.rangeClosed(Math.max(0, bin - reach), Math.min(view.length - 1, bin + reach))
                .anyMatch(near -> stray(view, near, sign) > size / 4);
    }

    /** Rays through metal are far noisier than the rest. */
    private static double noiseAround(double[] view, int bin) {
        double[] bends = IntStream.rangeClosed(bin - 7, bin + 7)
                .filter(near -> Math.abs(near - bin) > 1)
                .mapToDouble(near -> DetectorRow.bend(view, near))
                .toArray();
        return Medians.quantile(Vectors.map(bends, Math::abs), 0.4) / Math.sqrt(6) / 0.52;
    }

    /** How far a bin lies beyond a neighbour on each side: upwards for a sign of 1. It is NaN at a missing value. */
    private static double stray(double[] view, int bin, int sign) {
        if (bin < 2 || bin > view.length - 3) {
            // An end has one side. A steep slope there must not count.
            int inwards = bin < 2 ? 1 : -1;
            return view.length < 6
                    ? Double.NaN
                    : sign * (view[bin] - view[bin + inwards])
                            - 3 * Math.abs(view[bin + inwards] - view[bin + 3 * inwards]);
        }
        double left = lower(sign * view[bin - 1], sign * view[bin - 2]);
        double right = lower(sign * view[bin + 1], sign * view[bin + 2]);
        return sign * view[bin] - Math.max(left, right);
    }

    private static double lower(double first, double second) {
        // On noisy values this is several times as fast as a comparison.
        double least = Math.min(first, second);
        return Double.isNaN(least) ? Double.isNaN(second) ? first : second : least;
    }
}
