package dyntomo.io.scanner;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The {@code settings XRE.txt} files of a Tescan, whose pictures are raw counts. */
final class Tescan {
    private Tescan() {}

    static Setup read(SettingsFile file, Notes notes) {
        SettingsFile.Section scan = file.section("Acquisition settings");
        SettingsFile.Section geometry = file.section("CT-parameters IN");
        int count = scan.count("total projections", Setup.MOST_VIEWS);
        PictureSeries views = PictureSeries.find(
                file.folder(), List.of(scan.text("File base name").orElse("scan_")), 0, count, notes);
        PictureSeries.Size size = views.size(file.section("Camera settings"), "Columns", "Rows");
        // Places count from the picture's corner, and ours from the middle of its first pixel.
        double axis = geometry.needed("COR") - 0.5;
        double roll = geometry.numberOr("Tilt", 0);
        notes.assume("Direction=0 is anticlockwise.");
        notes.assumeIf(roll != 0, "Tilt is the roll.");
        notes.warnOfPath(
                scan.text("Vertical mode").isPresent() && !scan.says("Vertical mode", "Cone\\s*beam"), "Vertical mode");
        notes.warnOfPath(scan.numberOr("nr of sections", 1) > 1, "nr of sections");
        return new Setup(
                views,
                size,
                new StatedCone(
                        geometry.positive("SOD"),
                        geometry.positive("SDD"),
                        StatedCone.Pixel.square(geometry.positive("Pixel size")),
                        axis,
                        geometry.number("HC").map(foot -> foot - 0.5).orElse(axis),
                        roll,
                        geometry.numberOr("Direction", 0) != 0),
                geometry.needed("VC") - 0.5,
                Flip.NEITHER,
                Setup.evenAngles(scan.numberOr("CT start angle", 0), 360 / scan.positive("projs_per_360"), count),
                Optional.empty(),
                OptionalDouble.empty(),
                new PictureSeries.Fields(
                        PictureSeries.all(file.folder(), "io"), PictureSeries.all(file.folder(), "di")));
    }
}
