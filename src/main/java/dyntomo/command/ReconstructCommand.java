package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.io.StoredSettings;
import dyntomo.motion.Displacement;
import dyntomo.motion.MotionField;
import dyntomo.parts.Piece;
import dyntomo.pictures.MotionImages;
import dyntomo.plan.Planner;
import dyntomo.plan.SharpPlan;
import dyntomo.reconstruct.ChangeOptions;
import dyntomo.reconstruct.Effort;
import dyntomo.reconstruct.Model;
import dyntomo.reconstruct.SharpOptions;
import dyntomo.scan.Grid;
import ij.ImagePlus;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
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
        main = {"size", "pixel", "effort", "smoothness", "displacement", "strain"},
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

    @Parameter(
            label = "Model of change",
            description = "Nothing moves; one image deforms; values change in place; it deforms and changes; or free "
                    + "frames follow a flow. Left out, the simplest that predicts the views is taken.",
            required = false,
            persist = false)
    private @Nullable Model model;

    @Parameter(
            label = "Deformation: cells across",
            description = "The cells of its spline across the grid, a power of two.",
            required = false,
            persist = false)
    private @Nullable Integer spaceCells;

    @Parameter(
            label = "Deformation: cells in time",
            description = "The cells of its spline in time, a power of two.",
            required = false,
            persist = false)
    private @Nullable Integer timeCells;

    @Parameter(
            label = "Views in a step of time",
            description = "For views with times of their own: so many are solved for together, whatever the frames. "
                    + "With 0, each frame is a step.",
            required = false,
            persist = false)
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

    @Parameter(
            label = "Map of the displacement",
            description =
                    "How many pixels the material at each place of the first frame has moved: right, down and, in "
                            + "a volume, deeper.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    @Nullable
    ImagePlus displacement;

    @Parameter(
            label = "Map of the strain",
            description =
                    "The Green-Lagrange strain since the first frame: xx, yy and xy, and in a volume zz, xz and yz.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    @Nullable
    ImagePlus strain;

    @Override
    protected void setOtherOutputs(Piece result, Grid grid, Report chosen) {
        if (result.layers().size() > 1) {
            MotionField field =
                    Displacement.of(result.layers().subList(1, result.layers().size()));
            displacement = isWanted("displacement") ? MotionImages.displacement(output, field) : null;
            strain = isWanted("strain")
                    ? MotionImages.strain(
                            output, Displacement.strain(field, output.getCalibration().pixelDepth / grid.pixel()))
                    : null;
            Stream.of(displacement, strain)
                    .filter(Objects::nonNull)
                    .forEach(image -> StoredSettings.write(image, name(), chosen));
        }
    }

    @Override
    Planner planner() {
        boolean apart = Objects.equals(coupleRows, false);
        if (apart && Objects.equals(volume, true)) {
            throw new BadInputException(
                    "volume=true joins the rows that couple_rows=false keeps apart. Leave one out.");
        }
        return SharpPlan.planner(
                new SharpOptions(
                        spaceWeight,
                        timeWeight,
                        softness,
                        motion,
                        motionWindow,
                        Objects.equals(coupleRows, true),
                        smoothness,
                        effort,
                        apart ? Boolean.FALSE : volume,
                        robust,
                        constraints(),
                        new ChangeOptions(model, spaceCells, timeCells, stepViews)),
                isWanted("displacement") || isWanted("strain"));
    }
}
