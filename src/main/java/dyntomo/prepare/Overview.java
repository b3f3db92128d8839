package dyntomo.prepare;

import dyntomo.base.Threads;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.List;

/**
 * How much a cone's views show in any of their rows. A row that grazes the object shows it faintly, and in some views
 * alone, so it is no measure of its own flaws.
 *
 * @param contrasts for each view, the largest of some rows'; empty for other beams, whose rows stand alone
 * @param contrast their median, or 0
 */
record Overview(double[] contrasts, double contrast) {
    static final Overview NONE = new Overview(new double[0], 0);

    private static final int ROWS = 32;

    static Overview of(Scan scan) {
        if (!scan.geometry().isCone()) {
            return NONE;
        }
        int[] rows = Bands.spread(scan.detectorRows(), ROWS);
        List<double[]> ofRows = Threads.map(rows.length, index -> {
            DetectorRow row = new DetectorRow(scan, rows[index]);
            double[] own = new double[row.viewCount()];
            row.forEach(
                    (view, number) -> own[number] = DetectorRow.Summary.of(view).contrast());
            return own;
        });
        double[] contrasts = new double[ofRows.get(0).length];
        Arrays.setAll(contrasts, view -> Medians.quantile(DetectorRow.across(ofRows, row -> row[view]), 1));
        double usual = Medians.of(contrasts);
        return new Overview(contrasts, Double.isNaN(usual) ? 0 : usual);
    }

    /** Whether some row of a view shows the object nearly as well as usual. */
    boolean showsObject(int view) {
        return view < contrasts.length && contrasts[view] > contrast / 2;
    }

    /** A row's summary, with at least the contrast of the whole detector. */
    DetectorRow.Summary widened(DetectorRow.Summary row) {
        return row.contrast() >= contrast ? row : new DetectorRow.Summary(row.low(), row.low() + contrast, row.noise());
    }
}
