package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.io.StoredSettings;
import dyntomo.prepare.Symptoms;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** A command that turns a scan into images. */
public abstract class ReconstructionCommand extends TomographyCommand {
    @Parameter(label = "Scan", description = "A scan with its geometry.", persist = false)
    private ImagePlus input;

    @Parameter(
            label = "Size (pixels)",
            description = "The pixels along a side of the result. Left out, they cover the field of view.",
            required = false,
            persist = false)
    private @Nullable Integer size;

    @Parameter(
            label = "Pixel width",
            description = "The width of a pixel. Left out, size pixels cover the field of view.",
            required = false,
            persist = false)
    private @Nullable Double pixel;

    @Parameter(
            label = "Reconstruction",
            description = "Attenuation per unit of length.",
            type = ItemIO.OUTPUT,
            persist = false)
    ImagePlus output;

    /** Reconstructs, and reports what it chose. */
    protected abstract Hyperstack reconstruct(Problem problem, Report chosen, Progress progress);

    /** Whether the method copes by itself with an object that is wider than the detector. */
    protected boolean extendsViews() {
        return false;
    }

    /** The scan, for a method that needs its geometry. */
    protected final Scan scan() {
        return StoredGeometry.scan(input);
    }

    @Override
    protected final void compute(Report chosen, Progress progress) {
        Scan scan = scan();
        Symptoms symptoms = Symptoms.of(scan);
        symptoms.warn(progress);
        Grid grid = scan.grid(size, pixel);
        if (symptoms.truncated() && scan.matrix() == null && !extendsViews()) {
            grid = symptoms.widened(grid, scan.geometry(), size == null, progress);
        }
        chosen.put("size", grid.size());
        chosen.put("pixel", grid.pixel());
        Hyperstack result = reconstruct(Problem.of(scan, grid), chosen, progress);
        output = image(name(), result, grid, chosen);
    }

    /** A calibrated image on the grid, which records the settings so far. */
    protected final ImagePlus image(String suffix, Hyperstack planes, Grid grid, Report chosen) {
        ImagePlus image = Images.reconstruction(
                input.getShortTitle() + "-" + suffix,
                planes,
                grid.pixel(),
                StoredGeometry.read(input).orElseThrow().unit());
        Images.copySequence(input, image);
        StoredSettings.write(image, name(), chosen);
        return image;
    }
}
