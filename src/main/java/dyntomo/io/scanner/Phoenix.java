package dyntomo.io.scanner;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The {@code .pca} of a GE or Waygate phoenix, with the motors' positions in the {@code .pcj} of the same name. */
final class Phoenix {
    private Phoenix() {}

    static Setup read(SettingsFile file, Notes notes) {
        SettingsFile.Section geometry = file.section("Geometry");
        SettingsFile.Section image = file.section("Image");
        double sod = geometry.positive("FOD");
        double sdd = geometry.positive("FDD");
        double voxel = geometry.positive("VoxelSizeX");
        int count = file.section("CT").count("NumberImages", Setup.MOST_VIEWS);
        PictureSeries views = PictureSeries.find(file.folder(), List.of(file.stem()), 1, count, notes);
        PictureSeries.Size size = views.size(image, "DimX", "DimY");
        double offset = geometry.numberOr("CalibValue", 0);
        double axis = geometry.numberOr("cx", size.middleBin()) + offset;
        double roll = geometry.numberOr("DetectorRot", 0);
        notes.assume("The angles count anticlockwise.");
        notes.assume("The scanner has applied the flats, the dark and the detector's shifts.");
        notes.assumeIf(offset != 0, "CalibValue moves the axis to higher bins.");
        notes.assumeIf(roll != 0, "DetectorRot is the roll.");
        warnOfTheRest(file, notes);
        StatedCone.Pixel pixel = new StatedCone.Pixel(
                voxel * sdd / sod, geometry.positiveIfStated("VoxelSizeY").orElse(voxel) * sdd / sod);
        return new Setup(
                views,
                size,
                new StatedCone(sod, sdd, pixel, axis, axis, roll, false),
                geometry.numberOr("cy", size.middleRow()),
                angles(file, count, voxel, notes),
                image.positive("FreeRay"));
    }

    private static double[] angles(SettingsFile file, int count, double voxel, Notes notes) {
        Optional<ViewLog> log = ViewLog.beside(file, Pattern.quote(file.stem()) + "\\.pcj");
        Optional<double[]> logged = log.flatMap(table -> table.column("RS", count));
        log.ifPresent(table -> {
            notes.warnIf(logged.isEmpty(), table.shortfall(count));
            for (String motor : List.of("XS", "YS", "ZS")) {
                table.column(motor, count).ifPresent(places -> {
                    DoubleSummaryStatistics all = Arrays.stream(places).summaryStatistics();
                    notes.warnOfPath(all.getMax() - all.getMin() > voxel, "Column " + motor + " of " + table.name());
                });
            }
        });
        return logged.orElseGet(() -> Setup.evenAngles(0, file.section("CT").needed("RotationSector") / count, count));
    }

    private static void warnOfTheRest(SettingsFile file, Notes notes) {
        notes.warnOfLean("Tilt", file.section("Geometry").numberOr("Tilt", 0));
        notes.warnOfPath(file.section("Trajectory").says("Active", "1"), "[Trajectory]");
        notes.warnIf(
                file.section("Multiscan").says("Active", "1"),
                "This is one part of an oversize scan, whose parts are not joined. Import each other part by its own "
                        + ".pca file.");
        notes.warnIf(
                file.section("VSensor").numberOr("NumTiles", 1) > 1,
                "The field was widened by moving the detector. The pictures are taken as already joined. Check the "
                        + "axis with Calibrate Geometry (dyntomo calibrate).");
    }
}
