package dyntomo.reconstruct;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import dyntomo.base.Words;
import dyntomo.deform.Knots;
import dyntomo.scan.Angles;
import org.jspecify.annotations.Nullable;

/** What the user gave of a {@link Change}. A value that is null is chosen from the data. */
public record ChangeOptions(
        @Nullable Model model,
        @Nullable Integer spaceCells,
        @Nullable Integer timeCells,
        @Nullable Integer stepViews) {
    public static final ChangeOptions AUTOMATIC = new ChangeOptions(null, null, null, null);

    public ChangeOptions {
        Knots.requireCells("space_cells", spaceCells);
        Knots.requireCells("time_cells", timeCells);
        Require.within("step_views", stepViews, 0, Angles.MOST);
        if (model != null && !model.hasKnots() && (spaceCells != null || timeCells != null)) {
            throw new BadInputException("model=" + Words.of(model)
                    + " has no deformation. Leave space_cells and time_cells out, or give model=deformation.");
        }
    }
}
