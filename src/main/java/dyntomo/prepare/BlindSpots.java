package dyntomo.prepare;

import dyntomo.base.Progress;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells which lines through the object a scan's geometry leaves unmeasured. */
public final class BlindSpots {
    /** A gap between directions is a missing wedge if it is so many degrees wide, and so many times the next. */
    private static final double WIDEST_GAP = 30;

    private static final double OPENING = 2.5;

    /** A detector is offset if its short side has less than this share of the long one. */
    private static final double OFFSET = 0.75;

    private BlindSpots() {}

    public static void warn(Scan scan, Progress progress) {
        if (scan.matrix() != null) {
            return;
        }
        double wedge = missingWedge(scan);
        if (wedge > 0) {
            progress.warn("The angles of the whole scan cover only " + Math.round(180 - wedge)
                    + " of 180 degrees. Edges that face the missing directions were not measured, so they "
                    + "come out smeared or "
                    + "invented. Measure more angles, or tell what is known with maximum and support.");
        }
        double rest = opening(scan.geometry().angles(), 360);
        int shortEnd = shortEnd(scan.geometry());
        if (rest > 0 && shortEnd >= 0 && Symptoms.coveredEnds(scan).get(shortEnd)) {
            progress.warn("The detector is offset and sees one side of the object, which takes a whole turn, but "
                    + "the views cover "
                    + Math.round(360 - rest)
                    + " of 360 degrees. Much of the object is missing from the other directions, "
                    + "and comes out smeared.");
        }
    }

    /** The degrees of direction that the whole scan lacks in one piece, or 0. */
    static double missingWedge(Scan scan) {
        return opening(scan.geometry().angles(), 180);
    }

    /** Of an offset detector, the end that is near the axis: 0 for the first bin's, 1 for the last. Otherwise -1. */
    static int shortEnd(Geometry geometry) {
        Detector detector = geometry.detector();
        double first = Math.abs(geometry.beam().ray(detector.position(-0.5)).offset());
        double last = Math.abs(
                geometry.beam().ray(detector.position(detector.bins() - 0.5)).offset());
        return first < OFFSET * last ? 0 : last < OFFSET * first ? 1 : -1;
    }

    /** The degrees of a circle with this period that no view stands for, or 0 if the views go all round. */
    private static double opening(Angles angles, double period) {
        double[] sorted = IntStream.range(0, angles.rows())
                .boxed()
                .flatMapToDouble(frame -> Arrays.stream(angles.ofFrame(frame)))
                .map(angle -> angle - period * Math.floor(angle / period))
                .sorted()
                .toArray();
        double widest = sorted[0] + period - sorted[sorted.length - 1];
        double next = 0;
        for (int view = 1; view < sorted.length; view++) {
            double gap = sorted[view] - sorted[view - 1];
            next = Math.max(next, Math.min(gap, widest));
            widest = Math.max(widest, gap);
        }
        return widest - next > WIDEST_GAP && widest > OPENING * next ? widest - next : 0;
    }
}
