package dyntomo.prepare;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The level of air on a cone's detector, as one number for each row and one for each view. A strut or a holder covers
 * both margins of some rows in some views, and taking those for air would draw dark bands across the picture. Matter
 * only ever raises a margin, so the lowest agree on the level. This is the median polish of J. Tukey, "Exploratory
 * Data Analysis" (1977), among those.
 */
final class AirOfCone {
    /** At least these shares of a row's views, and of a view's rows, are taken to see air. */
    private static final double VIEWS_IN_AIR = 0.25;

    private static final double ROWS_IN_AIR = 0.1;

    /** A margin that lies so many deviations above the level is covered. */
    private static final double COVERED = 4;

    private static final int ROUNDS = 3;

    private final double[][] margins;
    private final double[] rows;
    private final double[] views;

    /** Takes the level that the margins show, for each row and each view of all frames. NaN is unknown. */
    AirOfCone(double[][] margins) {
        this.margins = margins;
        rows = new double[margins.length];
        views = new double[margins[0].length];
        for (int round = 0; round < ROUNDS; round++) {
            add(rows, row -> Medians.quantile(restOfRow(row), VIEWS_IN_AIR));
            add(views, view -> Medians.quantile(restOfView(view), ROWS_IN_AIR));
        }
        double limit = COVERED * deviation();
        for (int round = 0; round < ROUNDS; round++) {
            add(rows, row -> Medians.of(Arrays.stream(restOfRow(row)).filter(rest -> rest <= limit)));
            add(views, view -> Medians.of(Arrays.stream(restOfView(view)).filter(rest -> rest <= limit)));
        }
    }

    double at(int row, int view) {
        return rows[row] + views[view];
    }

    /** Of a margin's noise, from the steps between neighbouring rows. */
    private double deviation() {
        double scatter = Medians.of(IntStream.range(0, views.length).mapToDouble(view -> {
            double[] rest = restOfView(view);
            return Medians.deviation(IntStream.range(1, rest.length)
                    .mapToDouble(row -> rest[row] - rest[row - 1])
                    .toArray());
        }));
        return Double.isFinite(scatter) ? scatter / Math.sqrt(2) : 0;
    }

    private double[] restOfRow(int row) {
        return IntStream.range(0, views.length)
                .mapToDouble(view -> margins[row][view] - at(row, view))
                .toArray();
    }

    private double[] restOfView(int view) {
        return IntStream.range(0, rows.length)
                .mapToDouble(row -> margins[row][view] - at(row, view))
                .toArray();
    }

    private static void add(double[] levels, IntToDoubleFunction change) {
        for (int index = 0; index < levels.length; index++) {
            double more = change.applyAsDouble(index);
            levels[index] += Double.isFinite(more) ? more : 0;
        }
    }
}
