package dyntomo.analytic;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Ray;
import java.util.function.DoubleUnaryOperator;

/**
 * Weights rays so that every line through the object counts once. A line may be measured from both ends. The two rays
 * then share it by windows that fall smoothly to zero at the ends of the arc and of the detector, as in F. Noo, M.
 * Defrise, R. Clackdoyle and H. Kudo, "Image reconstruction from fan-beam projections on less than a short scan"
 * (2002).
 */
final class Coverage {
    /** A detector whose two sides differ by less than this share of its width counts as centred. */
    private static final double CENTRED = 0.02;

    /** The window on the arc falls over so many radians. */
    private static final double ARC_TAPER = Math.PI / 6;

    private final double[] angles;
    private final Arc arc;

    /** For each bin: its window on the detector, that of the opposite ray, and the turn to that ray's view. */
    private final double[] own;

    private final double[] opposite;
    private final double[] turn;

    /** The angles are in radians, anticlockwise. */
    Coverage(Beam beam, Detector detector, double[] angles) {
        this.angles = angles;
        double first = beam.ray(detector.position(-0.5)).offset();
        double last = beam.ray(detector.position(detector.bins() - 0.5)).offset();
        double left = Math.min(first, last);
        double right = Math.max(first, last);
        boolean centred = Math.abs(left + right) < CENTRED * (right - left);
        Arc circle = Arc.of(angles, 2 * Math.PI);
        // Opposite views of a parallel beam are the same view, unless each sees its own side of the object.
        boolean parallel = beam instanceof ParallelBeam;
        arc = parallel && (centred || circle.length() < 1.1 * Math.PI) ? Arc.of(angles, Math.PI) : circle;
        double taper = Numbers.clamp(Math.min(-left, right), 1e-3 * (right - left), 0.25 * (right - left));
        DoubleUnaryOperator window = offset -> centred ? 1 : rise(Math.min(offset - left, right - offset) / taper);
        own = new double[detector.bins()];
        opposite = new double[own.length];
        turn = new double[own.length];
        for (int bin = 0; bin < own.length; bin++) {
            Ray ray = beam.ray(detector.position(bin));
            own[bin] = window.applyAsDouble(ray.offset());
            opposite[bin] = window.applyAsDouble(-ray.offset());
            // pi + 2 gamma, where gamma is the angle from the ray through the axis.
            turn[bin] = Math.PI + (parallel ? 0 : 2 * Math.atan2(-ray.offset(), toAxis(ray)));
        }
    }

    /** The distance along a ray from its source to the point nearest the axis. */
    static double toAxis(Ray ray) {
        return -ray.x() * ray.dx() - ray.y() * ray.dy();
    }

    /** The angle that the views cover, up to half a turn. */
    double span() {
        return Math.min(Math.PI, arc.length());
    }

    /** The angle that the views of a fan cover, up to a whole turn. */
    double arc() {
        return arc.length();
    }

    /** Tells of a span that is well under half a turn, and returns whether it is. */
    static boolean warnIfNarrow(double span, Progress progress) {
        boolean narrow = span < 0.9 * Math.PI;
        if (narrow) {
            progress.warn("The views of a frame cover only " + Math.round(Math.toDegrees(span))
                    + " of 180 degrees, so back-projection smears it. Raise window, or use method=tv.");
        }
        return narrow;
    }

    /** The angle that a ray stands for. Less than half a turn is stretched to it, which keeps the object's mass. */
    double weight(int view, int bin) {
        double share = arc.shares()[view] * Math.PI / span();
        if (arc.period() == Math.PI) {
            return share;
        }
        double here = own[bin] * rise(arc.depth(angles[view]) / ARC_TAPER);
        double there = opposite[bin] * rise(arc.depth(angles[view] + turn[bin]) / ARC_TAPER);
        return there == 0 ? share : share * here / (here + there);
    }

    private static double rise(double share) {
        double bounded = Numbers.clamp(share, 0, 1);
        return bounded * bounded * (3 - 2 * bounded);
    }
}
