package dyntomo.analytic;

import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The part of a circle that some views cover.
 *
 * @param period the length of the circle
 * @param length the period, unless the views leave an opening
 * @param shares the angle that each view stands for: half the gap to either neighbour, shared among repeats
 */
record Arc(double period, double start, double length, double[] shares) {
    /** Closer angles, in radians, repeat one view. */
    private static final double SAME = 1e-6;

    /** The widest gap is an opening if it is so many times the next widest. */
    private static final double OPENING = 2.5;

    static Arc of(double[] angles, double period) {
        double[] folded = Vectors.map(angles, angle -> fold(angle + SAME / 2, period) - SAME / 2);
        int[] order = Vectors.descending(folded.length, view -> -folded[view]);
        int[] firsts = IntStream.rangeClosed(0, order.length)
                .filter(i -> i == 0 || i == order.length || folded[order[i]] - folded[order[i - 1]] > SAME)
                .toArray();
        int count = firsts.length - 1;
        double[] distinct = new double[count];
        Arrays.setAll(distinct, i -> folded[order[firsts[i]]]);
        double[] gaps = new double[count];
        Arrays.setAll(gaps, i -> (i + 1 < count ? distinct[i + 1] : distinct[0] + period) - distinct[i]);
        int[] widest = Vectors.descending(count, i -> gaps[i]);
        double start = 0;
        double length = period;
        if (count > 1 && gaps[widest[0]] > OPENING * gaps[widest[1]]) {
            double usual = (period - gaps[widest[0]]) / (count - 1);
            gaps[widest[0]] = usual;
            start = distinct[(widest[0] + 1) % count] - usual / 2;
            length = usual * count;
        }
        double[] shares = new double[angles.length];
        for (int i = 0; i < count; i++) {
            for (int repeat = firsts[i]; repeat < firsts[i + 1]; repeat++) {
                shares[order[repeat]] = (gaps[i] + gaps[(i + count - 1) % count]) / 2 / (firsts[i + 1] - firsts[i]);
            }
        }
        return new Arc(period, start, length, shares);
    }

    /** How far an angle lies from the nearer end: negative outside, and infinite on a whole circle. */
    double depth(double angle) {
        double along = fold(angle - start, period);
        return length == period ? Double.POSITIVE_INFINITY : Math.min(along, length - along);
    }

    private static double fold(double angle, double period) {
        return angle - period * Math.floor(angle / period);
    }
}
