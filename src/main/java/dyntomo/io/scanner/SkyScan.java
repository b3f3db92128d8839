package dyntomo.io.scanner;

import dyntomo.io.Folders;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The {@code .log} of a Bruker SkyScan, or its copy beside the maker's reconstruction. */
final class SkyScan {
    private SkyScan() {}

    static Setup read(SettingsFile file, Notes notes) {
        SettingsFile.Section scan = file.section("Acquisition");
        int count = scan.count("Number of Files", Setup.MOST_VIEWS);
        String prefix = scan.text("Filename Prefix").orElse(file.stem());
        Path above = file.folder().getParent();
        // The slices and their log usually lie in a folder within the scan's.
        boolean amongSlices = file.has("File name convention")
                && PictureSeries.all(file.folder(), prefix).isEmpty();
        Path folder = amongSlices && above != null ? above : file.folder();
        PictureSeries views = PictureSeries.find(folder, List.of(prefix), 0, count, notes);
        PictureSeries.Size size = views.size(scan, "Number of Columns", "Number of Rows");
        Optional<Double> line = scan.number("Optical Axis (line)");
        notes.assumeIf(line.isPresent(), "Optical Axis counts from the bottom row.");
        warnOfTheRest(scan, notes);
        notes.warnIf(
                scan.text("TS modified at").isEmpty()
                        && !Folders.list(folder, "(?iu)" + Pattern.quote(prefix) + "_?TS\\.csv")
                                .isEmpty(),
                "The folder has a table of the source's drift, whose name ends in TS.csv. It is not applied. If edges "
                        + "are blurred, use Calibrate Geometry (dyntomo calibrate) with align=true.");
        return new Setup(
                views,
                size,
                cone(file, size, notes),
                line.map(fromBottom -> size.rows() - 1 - fromBottom).orElse(size.middleRow()),
                Setup.evenAngles(0, scan.needed("Rotation Step (deg)"), count),
                white(scan, notes));
    }

    private static StatedCone cone(SettingsFile file, PictureSeries.Size size, Notes notes) {
        SettingsFile.Section scan = file.section("Acquisition");
        double sod = scan.positive("Object to Source (mm)");
        // The pixel is known at the object, so a detector anywhere has the same rays.
        Optional<Double> stated = scan.positiveIfStated("Camera to Source (mm)");
        notes.assumeIf(stated.isEmpty(), "The detector is at the rotation axis, as the log does not place it.");
        double sdd = stated.orElse(sod);
        SettingsFile.Section later = file.section("Reconstruction");
        double part = scan.numberOr("Current scan number", 1) - 1;
        double shift = later.number("Postalignment")
                .or(() -> later.number("Sub-scan post alignment [" + (int) part + "]"))
                .orElse(0.0);
        notes.assumeIf(shift != 0, "Postalignment moves the axis to higher bins.");
        notes.assumeIf(scan.numberOr("Image Rotation", 0) != 0, "The scanner has applied Image Rotation.");
        notes.assume("Rotation Direction=CC is anticlockwise.");
        double axis = size.middleBin() + shift;
        return new StatedCone(
                sod,
                sdd,
                StatedCone.Pixel.square(scan.positive("Image Pixel Size (um)") / 1000 * sdd / sod),
                axis,
                axis,
                0,
                scan.says("Rotation Direction", "CW"));
    }

    private static double white(SettingsFile.Section scan, Notes notes) {
        Optional<Double> stated = scan.positiveIfStated("Reference Intensity");
        notes.assume(
                stated.isPresent()
                        ? "The open beam has the Reference Intensity."
                        : "The open beam has the highest value that the pictures can hold.");
        return stated.orElseGet(() -> Math.scalb(1.0, scan.count("Depth (bits)", Integer.SIZE)));
    }

    private static void warnOfTheRest(SettingsFile.Section scan, Notes notes) {
        notes.warnIf(
                scan.numberOr("Number of connected scans", 1) > 1,
                "This is an oversize scan, whose parts at different heights are not joined. Only the part that this "
                        + "log names is read. Import each other part by its own log, such as the one with ~01.");
        notes.warnIf(
                scan.says("Camera Offset", "ON") || scan.numberOr("Number Of Horizontal Offset Positions", 1) > 1,
                "The field was widened by moving the camera. The pictures are taken as already joined, with the axis "
                        + "in their middle. Check it with Calibrate Geometry (dyntomo calibrate).");
        notes.warnIf(
                scan.says("Flat Field Correction", "OFF"),
                "The scanner applied no flat field, so expect rings. Remove them with Prepare Sinogram (dyntomo "
                        + "prepare).");
        notes.warnOfPath(
                scan.text("Scanning Trajectory").isPresent() && !scan.says("Scanning Trajectory", "ROUND|CIRCULAR"),
                "Scanning Trajectory");
    }
}
