package dyntomo.prepare;

import java.util.stream.IntStream;

/** The outermost bins of a view, which see only air if the object fits on the detector. */
record Margins(double left, double right) {
    static Margins of(float[] plane, int view, int bins) {
        int width = Math.max(1, bins / 32);
        return new Margins(median(plane, view * bins, width), median(plane, (view + 1) * bins - width, width));
    }

    /** The line integral of air. Where the two sides disagree, the object reaches the higher one. */
    double air() {
        if (Double.isNaN(left) || Double.isNaN(right)) {
            return Double.isNaN(left) ? right : left;
        }
        return Math.abs(left - right) < 0.03 ? (left + right) / 2 : Math.min(left, right);
    }

    private static double median(float[] plane, int from, int count) {
        return Medians.of(IntStream.range(from, from + count).mapToDouble(ray -> plane[ray]));
    }
}
