package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.io.Images;
import dyntomo.measure.Comparison;
import dyntomo.measure.Overlap;
import dyntomo.pictures.ErrorPlots;
import ij.ImagePlus;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures a result against the truth. */
@Plugin(
        type = Command.class,
        name = "compare",
        menuPath = TomographyCommand.MENU + "Compare to Reference...",
        description = "Measures RRE, PSNR and SSIM, and Dice for labels, for each plane and overall.",
        visible = false,
        headless = true)
@Form(
        main = {"reference", "plot"},
        ticked = {"plot"},
        advice = "The active image is judged against the reference.")
public final class CompareCommand extends TomographyCommand {
    @Parameter(label = "Image", description = "The image to judge.", persist = false)
    private ImagePlus input;

    @Parameter(label = "Reference", description = "The truth, of the same size.", persist = false)
    private ImagePlus reference;

    @Parameter(
            label = "Errors",
            description = "A table with a row for each plane.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    Table output;

    @Parameter(
            label = "Plot the error",
            description = "The relative error over the frames, or for labels the Dice.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    @Nullable
    ImagePlus plot;

    @Override
    protected void compute(Report chosen, Progress progress) {
        Comparison comparison = Comparison.of(Images.planes(input), Images.planes(reference), progress.part(0, 0.9));
        output = comparison.planes();
        chosen.measure("rre", comparison.relativeError());
        chosen.measure("psnr", comparison.peakSignalToNoise());
        chosen.measure("ssim", comparison.similarity());
        Overlap.of(Images.planes(input), Images.planes(reference), progress.part(0.9, 1))
                .ifPresent(overlap -> {
                    output = overlap.addedTo(output);
                    chosen.measure("dice", overlap.dice());
                    chosen.measure("dice_squared", overlap.dice() * overlap.dice());
                });
        plot = isWanted("plot") ? ErrorPlots.overFrames(input.getShortTitle(), output) : null;
    }
}
