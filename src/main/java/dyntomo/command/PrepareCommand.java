package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Images;
import dyntomo.io.SliceSpacing;
import dyntomo.io.StoredGeometry;
import dyntomo.keys.CommandKey;
import dyntomo.prepare.Corrections;
import dyntomo.prepare.Cuts;
import dyntomo.prepare.Symptoms;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a scan ready for reconstruction. */
@Plugin(
        type = Command.class,
        name = "prepare",
        menuPath = TomographyCommand.MENU + "Prepare Sinogram...",
        description = "Turns counts into line integrals, mends the detector's faults, and cuts a scan down.",
        visible = false,
        headless = true)
@Form(
        main = {"flat", "dark", "log", "rings", "bin", "split"},
        advice = "Use it when a scan still holds counts, shows rings, or is one long rotation.")
public final class PrepareCommand extends TomographyCommand {
    @Parameter(label = "Scan", description = "A scan with its geometry.", persist = false)
    private ImagePlus input;

    @Parameter(
            label = "Flat field",
            description = "The counts with no object. With none, the margins of each view give the level of air.",
            required = false,
            persist = false)
    private @Nullable ImagePlus flat;

    @Parameter(label = "Dark field", description = "The counts with the beam off.", required = false, persist = false)
    private @Nullable ImagePlus dark;

    @Parameter(
            label = "Take the logarithm",
            description = "Whether the values are counts. Left out, they are if a flat or a dark is given.",
            required = false,
            persist = false)
    private @Nullable Boolean log;

    @Parameter(
            label = "Remove rings",
            description = "Whether each bin's constant offset is taken off.",
            required = false,
            persist = false)
    private boolean rings;

    @Parameter(
            label = "Remove dead and hot bins",
            description = "Whether they are marked as missing. Left out, they are with log or rings.",
            required = false,
            persist = false)
    private @Nullable Boolean deadBins;

    @Parameter(label = "First row", description = "The first slice to keep, from 1.", required = false, persist = false)
    private int firstRow = 1;

    @Parameter(label = "Last row", description = "The last slice to keep.", required = false, persist = false)
    private @Nullable Integer lastRow;

    @Parameter(
            label = "Binning (bins)",
            description = "So many neighbouring bins are averaged.",
            required = false,
            persist = false)
    private int bin = 1;

    @Parameter(
            label = "Split into frames of (views)",
            description = "Cuts one continuous rotation into frames of so many views.",
            required = false,
            style = CommandKey.NONE,
            persist = false)
    private @Nullable Integer split;

    @Parameter(
            label = "Keep in each frame (views)",
            description = "Keeps so many views of each frame, other ones in each, to try a lower dose.",
            required = false,
            style = CommandKey.NONE,
            persist = false)
    private @Nullable Integer views;

    @Parameter(label = "Prepared scan", description = "A new scan.", type = ItemIO.OUTPUT, persist = false)
    ImagePlus output;

    @Override
    protected void compute(Report chosen, Progress progress) {
        Scan scan = StoredGeometry.scan(input)
                .requireRays("prepare", "Prepare the values before they are saved with their matrix.");
        boolean hasFields = flat != null || dark != null;
        boolean counts = Objects.requireNonNullElse(log, hasFields);
        if (counts) {
            scan = Corrections.lineIntegrals(
                    scan, flat == null ? null : Images.planes(flat), dark == null ? null : Images.planes(dark));
        } else if (hasFields) {
            throw new BadInputException(
                    "A flat or a dark corrects counts, but log=false says there are none. Leave one out.");
        }
        scan = Cuts.rows(
                scan, firstRow, Objects.requireNonNullElse(lastRow, scan.shape().slices()));
        boolean mend = Objects.requireNonNullElse(deadBins, counts || rings);
        scan = mend || rings ? Corrections.mended(scan, mend, rings, progress.part(0, 0.5)) : scan;
        scan = bin == 1 ? scan : Cuts.binned(scan, bin);
        scan = split == null ? scan : Cuts.split(scan, split);
        scan = views == null ? scan : Cuts.thinned(scan, views);
        output = SliceSpacing.scanCutFrom(input, input.getShortTitle() + "-prepared", scan);
        Symptoms.of(StoredGeometry.scan(output)).warn(progress);
        GeometryKeys.describe(scan, output, chosen);
    }
}
