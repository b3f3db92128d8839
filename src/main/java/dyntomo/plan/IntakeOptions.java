package dyntomo.plan;

import dyntomo.scan.GridOptions;
import org.jspecify.annotations.Nullable;

/**
 * What the user gave about the measurements. A value that is null is chosen, if the method chooses anything.
 *
 * @param mend whether outliers are left out and each view's level is taken off
 * @param rings whether the bins' offsets are taken off
 * @param weighted whether each ray counts by its counts, where the scan knows them
 */
public record IntakeOptions(
        GridOptions grid,
        boolean mend,
        @Nullable Boolean rings,
        @Nullable Boolean weighted) {
    public static IntakeOptions on(GridOptions grid) {
        return new IntakeOptions(grid, true, null, null);
    }
}
