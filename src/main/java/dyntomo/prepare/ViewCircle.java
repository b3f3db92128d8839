package dyntomo.prepare;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The views of a scan in the order of their angles, which run from 0 to a full turn. An angle counts once. */
final class ViewCircle {
    /** Views this close, in radians, follow each other well enough to be continued by one step. */
    static final double FINE_GAP = Math.toRadians(7.5);

    private final double[] angles;
    private final int[] views;
    private final double widestGap;

    /** Views further apart than the widest gap are not interpolated. Both are in radians. */
    ViewCircle(double[] radians, double widestGap) {
        TreeMap<Double, Integer> sorted = new TreeMap<>();
        for (int view = 0; view < radians.length; view++) {
            sorted.putIfAbsent(wrapped(Math.rint(wrapped(radians[view]) * 1e6) / 1e6 + 1e-6), view);
        }
        angles = sorted.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        views = sorted.values().stream().mapToInt(Integer::intValue).toArray();
        this.widestGap = widestGap;
    }

    int size() {
        return angles.length;
    }

    double angle(int place) {
        return angles[place];
    }

    /** The scan's number for the view at a place. Places go on round the circle. */
    int view(int place) {
        return views[place % views.length];
    }

    /** The place of the first of two close views that an angle lies between or just beyond, or -1. */
    int pairAt(double angle) {
        int count = angles.length;
        if (count < 3) {
            return -1;
        }
        int found = Arrays.binarySearch(angles, wrapped(angle));
        int below = Math.floorMod(found >= 0 ? found : -found - 2, count);
        if (gapAfter(below) <= widestGap) {
            return below;
        }
        // A scan over half a turn stops one step short of facing its first view.
        int earlier = Math.floorMod(below - 1, count);
        int later = (below + 1) % count;
        if (gapAfter(earlier) <= FINE_GAP && wrapped(angle - angles[below]) <= 1.1 * gapAfter(earlier)) {
            return earlier;
        }
        return gapAfter(later) <= FINE_GAP && wrapped(angles[later] - angle) <= 1.1 * gapAfter(later) ? later : -1;
    }

    /** How far an angle lies from the first view of a pair towards the second. */
    double share(int pair, double angle) {
        return Math.IEEEremainder(angle - angles[pair], 2 * Math.PI) / gapAfter(pair);
    }

    double gapAfter(int place) {
        return wrapped(angles[(place + 1) % angles.length] - angles[place]);
    }

    /** Whether the views go all round. */
    boolean isClosed() {
        return angles.length >= 3 && IntStream.range(0, angles.length).allMatch(place -> gapAfter(place) <= widestGap);
    }

    private static double wrapped(double angle) {
        return angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
    }
}
