package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.io.Folders;
import dyntomo.io.LengthUnits;
import dyntomo.linalg.Vectors;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Nikon's {@code .xtekct}, with the conventions of the Core Imaging Library's reader. */
final class Nikon {
    /** Logged angles that stray from even steps by more degrees than this, and by a whole step, are another scan's. */
    private static final double STRAY = 0.25;

    private final SettingsFile file;
    private final SettingsFile.Section scan;
    private final Notes notes;

    private Nikon(SettingsFile file, Notes notes) {
        this.file = file;
        this.notes = notes;
        scan = file.section("XTekCT");
    }

    static Setup read(SettingsFile file, Notes notes) {
        return new Nikon(file, notes).read();
    }

    private Setup read() {
        int count = scan.count("Projections", Setup.MOST_VIEWS);
        String separator = scan.text("InputSeparator").orElse("");
        List<String> names = Stream.of(scan.text("InputName"), scan.text("Name"), Optional.of(file.stem()))
                .flatMap(Optional::stream)
                .flatMap(name -> Stream.of(name + separator, name))
                .toList();
        PictureSeries views = PictureSeries.find(folder(), names, 1, count, notes);
        PictureSeries.Size size = views.size(scan, "DetectorPixelsX", "DetectorPixelsY");
        Optional<ViewLog> log = ViewLog.beside(file, Pattern.quote(file.stem()) + "\\.ang")
                .or(() -> ViewLog.beside(file, "(" + Pattern.quote(file.stem()) + ")?_ctdata\\.txt"));
        notes.warnOfLean("ObjectTilt", scan.numberOr("ObjectTilt", 0));
        double rise = scan.numberOr("DetectorOffsetY", 0);
        notes.assumeIf(rise != 0, "DetectorOffsetY moves the detector up.");
        return new Setup(
                views,
                size,
                cone(size),
                size.middleRow() + rise / scan.positive("DetectorPixelSizeY"),
                Flip.LEFT_RIGHT,
                angles(count, log),
                log.flatMap(table -> table.column("Time(s)", count)),
                OptionalDouble.of(scan.positive("WhiteLevel")),
                PictureSeries.Fields.NONE);
    }

    /** The stored path is that of another machine, so only its last name can help. */
    private Path folder() {
        return scan.text("InputFolderName")
                .map(path -> path.replaceAll("[\\\\/]+$", ""))
                .map(path -> path.substring(Math.max(path.lastIndexOf('\\'), path.lastIndexOf('/')) + 1))
                .flatMap(name -> Folders.list(file.folder(), "(?iu)" + Pattern.quote(name)).stream()
                        .filter(Files::isDirectory)
                        .findFirst())
                .orElse(file.folder());
    }

    private StatedCone cone(PictureSeries.Size size) {
        double unit = LengthUnits.millimetres(scan.text("Units").orElse(Units.LENGTH))
                .orElseThrow(() -> scan.unfit("Units", "a unit of length, such as mm"));
        double sod = scan.positive("SrcToObject");
        double sdd = scan.positive("SrcToDetector");
        double width = scan.positive("DetectorPixelSizeX");
        double height = scan.positive("DetectorPixelSizeY");
        double moved = scan.numberOr("DetectorOffsetX", 0);
        notes.assumeIf(moved != 0, "DetectorOffsetX moves the axis to higher bins.");
        double top = scan.numberOr("CentreOfRotationTop", 0);
        double bottom = scan.numberOr("CentreOfRotationBottom", 0);
        Optional<Double> offset = scan.number("ObjectOffsetX").map(atObject -> atObject * sdd / sod);
        notes.assumeIf(
                offset.isEmpty() && (top != 0 || bottom != 0),
                "CentreOfRotationTop and CentreOfRotationBottom are lengths on the detector.");
        double foot = size.middleBin() + moved / width;
        return new StatedCone(
                sod * unit,
                sdd * unit,
                new StatedCone.Pixel(width * unit, height * unit),
                foot - offset.orElse((top + bottom) / 2) / width,
                foot,
                scan.numberOr("ObjectRoll", Math.toDegrees(Math.atan((bottom - top) / (size.rows() * height)))),
                false);
    }

    /** Even steps, unless the settings ask for the log's. A log leaves out the initial angle, and may run backwards. */
    private double[] angles(int count, Optional<ViewLog> log) {
        double step = scan.needed("AngularStep");
        double[] even = Setup.evenAngles(scan.numberOr("InitialAngle", 0) - 180, step, count);
        Optional<double[]> logged = log.flatMap(table -> table.column(1, count)).map(all -> {
            double sense = (all[count - 1] - all[0]) * step < 0 ? -1 : 1;
            return Vectors.map(all, angle -> even[0] + sense * (angle - all[0]));
        });
        if (file.section("CTPro").says("AngleFile_Use", "true|1")) {
            notes.warnIf(
                    logged.isEmpty(),
                    log.map(table -> table.shortfall(count))
                            .orElse("AngleFile_Use asks for a file of angles, but there is none, so even steps are "
                                    + "taken. Copy the .ang or _ctdata.txt file beside the settings."));
            return logged.orElse(even);
        }
        logged.ifPresent(all -> {
            double stray = Arrays.stream(Vectors.minus(all, even))
                    .map(apart -> Math.abs(Math.IEEEremainder(apart, 360)))
                    .max()
                    .orElse(0);
            notes.warnIf(
                    stray > Math.max(STRAY, Math.abs(step)),
                    "The angles in " + log.orElseThrow().name() + " stray by up to "
                            + Numbers.text(Numbers.rounded(stray, 3)) + " degrees from the even steps that the "
                            + "settings give. To use them, name that file as angles.");
        });
        return even;
    }
}
