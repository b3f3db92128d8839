package dyntomo.plan;

import dyntomo.base.Progress;
import dyntomo.prepare.Symptoms;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Scan;
import org.jspecify.annotations.Nullable;

/** Puts a scan on its grid, and tells of what is wrong with it. */
public final class Problems {
    private Problems() {}

    /**
     * The grid covers the field of view unless it is given, and grows for an object that is wider than the detector.
     *
     * @param extendsViews whether the method copes by itself with such an object
     */
    public static Problem of(
            Scan scan, @Nullable Integer size, @Nullable Double pixel, boolean extendsViews, Progress progress) {
        Symptoms symptoms = Symptoms.of(scan);
        symptoms.warn(progress);
        Grid grid = scan.grid(size, pixel);
        if (symptoms.truncated() && scan.matrix() == null && !extendsViews) {
            grid = symptoms.widened(grid, scan.geometry(), size == null, progress);
        }
        return Problem.of(scan, grid);
    }
}
