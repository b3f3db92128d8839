package dyntomo.prepare;

import dyntomo.scan.Angles;
import dyntomo.scan.Scan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One of the views that stand for a scan.
 *
 * @param view its number within its frame
 * @param moment the same for views that are taken to show the same object
 * @param radians anticlockwise
 */
record ChosenView(int frame, int view, int moment, double radians) {
    private static final int ENOUGH = 120;
    private static final int MOST = 180;
    /** Frames that span fewer degrees are parts of one rotation. */
    private static final double WIDE_FRAME = 100;

    /** Views from all round, taken as close together in time as that allows. */
    static List<ChosenView> of(Scan scan) {
        double[] first = scan.geometry().angles().ofFrame(0);
        boolean wide = first.length > 0 && new Angles(first).range() >= WIDE_FRAME;
        List<ChosenView> run = new ArrayList<>();
        DoubleSummaryStatistics span = new DoubleSummaryStatistics();
        for (int frame = 0; frame < scan.shape().frames() && !(wide && run.size() >= ENOUGH); frame++) {
            double[] radians = scan.geometry().radians(frame);
            for (int view = 0; view < radians.length; view++) {
                if (run.size() < ENOUGH || span.getMax() - span.getMin() < 2 * Math.PI) {
                    run.add(new ChosenView(frame, view, wide ? frame : 0, radians[view]));
                    span.accept(radians[view]);
                }
            }
        }
        run.sort(Comparator.comparingInt(ChosenView::moment).thenComparingDouble(ChosenView::radians));
        // The ends of a short scan are the views that face each other.
        return run.size() <= MOST
                ? run
                : IntStream.range(0, MOST)
                        .mapToObj(index -> run.get((int) Math.round(index * (run.size() - 1.0) / (MOST - 1))))
                        .toList();
    }

    ChosenView reversed() {
        return new ChosenView(frame, view, moment, -radians);
    }
}
