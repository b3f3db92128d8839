package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Words;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.simulate.Sample;
import dyntomo.simulate.Simulation;
import ij.ImagePlus;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Opens a scan to try things on. */
@Plugin(
        type = Command.class,
        name = "sample",
        menuPath = TomographyCommand.MENU + "Open Sample...",
        description = "Opens a simulated scan to try things on.",
        visible = false,
        headless = true)
@Form(
        main = {"sample", "truth"},
        advice = "For the moving object and the log, run Dynamic Reconstruction next. For the vessel, run Track Tubes.")
public final class SampleCommand extends TomographyCommand {
    @Parameter(
            label = "Sample",
            description = "A beating heart in five views a frame, a log with knots, or a narrowed vessel in noise.",
            required = false,
            persist = false)
    private Sample sample = Sample.MOVING_OBJECT;

    @Parameter(label = "Scan", description = "The scan, with its geometry.", type = ItemIO.OUTPUT, persist = false)
    ImagePlus output;

    @Parameter(
            label = "Open the true object too",
            description = "The object that was scanned, for Compare to Reference.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    @Nullable
    ImagePlus truth;

    @Override
    protected void compute(Report chosen, Progress progress) {
        Simulation simulation = sample.scan(progress);
        output = StoredGeometry.image(Words.of(sample) + "-scan", simulation.scan());
        output.getCalibration().pixelDepth = sample.pitch();
        if (isWanted("truth")) {
            truth = Images.reconstruction(
                    Words.of(sample) + "-truth",
                    simulation.truth(),
                    sample.pitch(),
                    simulation.scan().geometry().unit());
        }
        GeometryKeys.describe(simulation.scan(), chosen);
        chosen.put("next", sample == Sample.VESSEL ? "Track Tubes" : "Dynamic Reconstruction");
    }
}
