package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.plan.Planner;
import dyntomo.plan.SharpPlan;
import dyntomo.reconstruct.ChangeOptions;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.Model;
import dyntomo.reconstruct.SharpOptions;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The main job. */
@Plugin(
        type = Command.class,
        name = "reconstruct",
        menuPath = TomographyCommand.MENU + "Dynamic Reconstruction...",
        description = "Gives the sharpest movie or volume that it can, and chooses its own settings.",
        visible = false,
        headless = true)
@Form(
        main = {"size", "pixel", "effort", "smoothness"},
        advice = "This is the method to use unless you need a paper's own, an uncertainty, or results "
                + "during the scan.")
public final class ReconstructCommand extends ConstrainedCommand {
    @Parameter(label = "Effort", description = "Trades time for quality.", required = false, persist = false)
    private Effort effort = Effort.NORMAL;

    @Parameter(
            label = "Smoothness (1 is balanced)",
            description = "Above 1 the result is smoother, and below 1 sharper and noisier. Try 3 or 0.3.",
            required = false,
            persist = false)
    private double smoothness = 1;

    @Parameter(label = "Model of change", description = "Nothing moves; one image deforms; values change in place; it deforms and changes; or free " + "frames follow a flow. Left out, the simplest that predicts the views is taken.", required = false, persist = false)
    private @Nullable Model model;

    @Parameter(label = "Deformation: cells across", description = "The cells of its spline across the grid, a power of two.", required = false, persist = false)
    private @Nullable Integer spaceCells;

    @Parameter(label = "Deformation: cells in time", description = "The cells of its spline in time, a power of two.", required = false, persist = false)
    private @Nullable Integer timeCells;

    @Parameter(label = "Views in a step of time", description = "For views with times of their own: so many are solved for together, whatever the frames. " + "With 0, each frame is a step.", required = false, persist = false)
    private @Nullable Integer stepViews;

    @Parameter(
            label = "Follow motion",
            description = "Whether frames are tied along their estimated motion, or pixel to pixel.",
            required = false,
            persist = false)
    private @Nullable Boolean motion;

    @Parameter(
            label = "Motion window (pixels)",
            description = "The distance over which the motion is taken to be the same.",
            required = false,
            persist = false)
    private @Nullable Double motionWindow;

    @Parameter(
            label = "Weight in space",
            description = "The weight of the total variation within a frame.",
            required = false,
            persist = false)
    private @Nullable Double spaceWeight;

    @Parameter(
            label = "Weight in time",
            description = "The weight of the change from one frame to the next.",
            required = false,
            persist = false)
    private @Nullable Double timeWeight;

    @Parameter(
            label = "Softness",
            description = "Steps between pixels smaller than this attenuation count as shading, not as edges.",
            required = false,
            persist = false)
    private @Nullable Double softness;

    @Parameter(
            label = "Robust beyond",
            description = "A ray that is off by more than this pulls no harder. 0 is plain least squares.",
            required = false,
            persist = false)
    private @Nullable Double robust;

    @Parameter(
            label = "Couple detector rows",
            description = "Whether neighbouring rows depend on each other, as one volume. With false, each row is "
                    + "solved alone. Left out, the data decide.",
            required = false,
            persist = false)
    private @Nullable Boolean coupleRows;

    @Parameter(
            label = "Solve as a volume",
            description = "Whether edges and motion are followed in three dimensions. With false, coupled rows are "
                    + "only tied to their neighbours. Left out, it follows couple_rows.",
            required = false,
            persist = false)
    private @Nullable Boolean volume;

    @Override
    Planner planner() {
        boolean apart = Objects.equals(coupleRows, false);
        if (apart && Objects.equals(volume, true)) {
            throw new BadInputException(
                    "volume=true joins the rows that couple_rows=false keeps apart. Leave one out.");
        }
        return SharpPlan.planner(new SharpOptions(
                spaceWeight,
                timeWeight,
                softness,
                motion,
                motionWindow,
                Objects.equals(coupleRows, true),
                smoothness,
                effort,
                apart ? Boolean.FALSE : volume,
                robust, constraints(), new ChangeOptions(model, spaceCells, timeCells, stepViews)));
    }
}
