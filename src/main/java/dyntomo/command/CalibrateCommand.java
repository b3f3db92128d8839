package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.prepare.AxisFinder;
import dyntomo.prepare.Calibrated;
import dyntomo.prepare.FanFit;
import dyntomo.prepare.Symptoms;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Finds a scan's geometry from its values. */
@Plugin(
        type = Command.class,
        name = "calibrate",
        menuPath = TomographyCommand.MENU + "Calibrate Geometry...",
        description = "Finds the rotation axis or, with a known phantom, the fan's distances, shifts and tilt.",
        visible = false,
        headless = true)
public final class CalibrateCommand extends TomographyCommand {
    @Parameter(label = "Scan", description = "A scan of line integrals, with a rough geometry.", persist = false)
    private ImagePlus input;

    @Parameter(
            label = "Known phantom",
            description = "The image of the object that was scanned, centred on the axis.",
            required = false,
            persist = false)
    private @Nullable ImagePlus reference;

    @Parameter(
            label = "Phantom's pixel width",
            description = "Left out, it is that of the phantom's calibration.",
            required = false,
            persist = false)
    private @Nullable Double pixel;

    @Parameter(
            label = "Calibrated scan",
            description = "A copy of the scan with the geometry that was found.",
            type = ItemIO.OUTPUT,
            required = false,
            persist = false)
    @Nullable
    ImagePlus output;

    @Override
    protected void compute(Report chosen, Progress progress) {
        Scan scan = StoredGeometry.scan(input).requireRays("calibrate", "Reconstruct it as it is.");
        Symptoms.of(scan).warn(progress);
        Calibrated found = reference == null
                ? AxisFinder.find(scan, progress)
                : FanFit.fit(
                        scan,
                        Images.planes(reference),
                        pixel(reference, scan.geometry().unit()),
                        progress);
        GeometryOptions.of(found.geometry()).addTo(chosen);
        chosen.measure("misfit_before", found.misfitBefore());
        chosen.measure("misfit_after", found.misfitAfter());
        if (isWanted("output")) {
            output = StoredGeometry.image(
                    input.getShortTitle() + "-calibrated", new Scan(scan.sinograms(), found.geometry()));
            Images.copySequence(input, output);
        }
    }

    private double pixel(ImagePlus phantom, String unit) {
        if (pixel == null && !phantom.getCalibration().getUnit().equals(unit)) {
            throw new BadInputException(
                    "The reference is not calibrated in " + unit + ". Give its pixel width as pixel.");
        }
        return Objects.requireNonNullElse(pixel, phantom.getCalibration().pixelWidth);
    }
}
