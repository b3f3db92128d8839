package dyntomo.plan;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Threads;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.GridOptions;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells what a job on a cone cannot give: a result soon, or slices that the cone does not see. */
public final class Outlook {
    private static final double HOUR = 3600;

    /** A row shows the sample if it has this share of the values of the middle rows. */
    private static final double FAINTEST = 0.05;

    private Outlook() {}

    /** Reads no value of the scan. */
    public static void warnIfLong(Scan scan, GridOptions given, Planner planner, Progress progress) {
        if (!scan.geometry().isCone() || !planner.needs().cones() || scan.matrix() != null) {
            return;
        }
        Grid grid = given.resolve(scan);
        int cores = Threads.available();
        double hours = planner.seconds(Problem.of(scan, grid)) / cores / HOUR;
        if (hours >= 1) {
            progress.warn("This job of " + grid.size() + " x " + grid.size() + " x " + grid.slices()
                    + " voxels will take roughly " + Numbers.text(Numbers.rounded(hours, hours < 10 ? 1 : 2))
                    + (hours < 1.5 ? " hour" : " hours") + " on " + cores + (cores == 1 ? " core" : " cores")
                    + ". For a first look, give a smaller size or fewer slices, or import fewer views"
                    + (planner.needs().rays() ? ", or use static method=fbp." : "."));
        }
    }

    /** For slices that were asked for. Beyond a row that sees only air, zeros are the right result. */
    static void warnIfUnseen(Scan scan, Grid grid, Progress progress) {
        int rows = scan.shape().slices();
        double top = (scan.geometry().alignment().levelRow(rows) + 0.5)
                * scan.geometry().rowSpacing();
        double bottom = top - rows * scan.geometry().rowSpacing();
        if ((grid.slice(top) >= 0.5 && showsMatter(scan, 0))
                || (grid.slice(bottom) <= grid.slices() - 1.5 && showsMatter(scan, rows - 1))) {
            progress.warn("The sample goes on where the cone does not see it, so slices outside the heights from "
                    + Numbers.text(Numbers.rounded(bottom)) + " to " + Numbers.text(Numbers.rounded(top))
                    + " are 0. Give fewer slices, or another centre_z.");
        }
    }

    private static boolean showsMatter(Scan scan, int row) {
        int rows = scan.shape().slices();
        double most = IntStream.of(rows / 4, rows / 2, 3 * rows / 4)
                .mapToDouble(other -> meanOf(scan, other))
                .max()
                .orElseThrow();
        return meanOf(scan, row) > FAINTEST * most;
    }

    private static double meanOf(Scan scan, int row) {
        return Arrays.stream(Vectors.toDoubles(scan.sinograms().plane(row)))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }
}
