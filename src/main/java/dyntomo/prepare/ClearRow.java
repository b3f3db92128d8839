package dyntomo.prepare;

import dyntomo.linalg.Vectors;
import dyntomo.scan.LevelRows;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Picks the row of a cone that stands best for a fan through the object. */
final class ClearRow {
    private static final int CANDIDATES = 24;
    /** A row shows the object if it has this share of the largest contrast. */
    private static final double CLEAR = 0.5;

    private ClearRow() {}

    /** The row nearest to the level one that shows the object, as a fan. Any other scan is returned as it is. */
    static Scan of(Scan scan) {
        if (!scan.geometry().isCone()) {
            return scan;
        }
        int rows = scan.shape().slices();
        double level = scan.geometry().alignment().levelRow(rows);
        int[] candidates = IntStream.concat(
                        IntStream.of(LevelRows.around(level, 1, rows).first()),
                        Arrays.stream(Bands.spread(rows, CANDIDATES)))
                .toArray();
        double[] contrasts = Arrays.stream(candidates)
                .mapToDouble(row -> DetectorRow.Summary.of(
                                Vectors.toDoubles(scan.sinograms().plane(row)))
                        .contrast())
                .toArray();
        double least = CLEAR * Medians.quantile(contrasts, 1);
        int nearest = IntStream.range(0, candidates.length)
                .filter(index -> contrasts[index] >= least)
                .mapToObj(index -> candidates[index])
                .min(Comparator.comparingDouble(row -> Math.abs(row - level)))
                .orElse(candidates[0]);
        return new LevelRows(nearest, 1).asFan(scan);
    }
}
