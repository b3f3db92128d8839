package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Report;
import dyntomo.base.Require;
import dyntomo.base.Values;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Geometry;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.SystemMatrix;
import ij.ImagePlus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A scan's geometry in its image's properties, which ImageJ keeps through Duplicate and Save As TIFF. */
public final class StoredGeometry {
    /** The newest format that this version writes and reads. */
    public static final int FORMAT = 2;

    /** A scan without a system matrix is written in the first format, which every version reads. */
    private static final int PLAIN_FORMAT = 1;

    private static final String PREFIX = "dyntomo.";

    private StoredGeometry() {}

    /** The scan in an image, which must have a geometry. */
    public static Scan scan(ImagePlus image) {
        Hyperstack planes = Images.planes(image);
        Geometry geometry = read(image)
                .orElseThrow(() -> new BadInputException(BadInputException.quote(image.getTitle())
                        + " has no scan geometry. Give it one with Set Scan Geometry (dyntomo geometry)."));
        return new Scan(planes, geometry, matrix(image).orElse(null));
    }

    /** The system matrix of an image whose geometry can be read, if it has its own. */
    public static Optional<SystemMatrix> matrix(ImagePlus image) {
        Reader reader = new Reader(properties(image));
        return Numbers.parse(reader.text("format")).orElse(0) > PLAIN_FORMAT
                ? Optional.of(StoredMatrix.parse(reader.text("matrix")))
                : Optional.empty();
    }

    /** A new image of a scan. */
    public static ImagePlus image(String title, Scan scan) {
        ImagePlus image = Images.of(title, scan.sinograms());
        Geometry geometry = scan.geometry();
        Report keys = new Report();
        SystemMatrix matrix = scan.matrix();
        keys.put("format", matrix == null ? PLAIN_FORMAT : FORMAT);
        keys.put("matrix", matrix == null ? null : StoredMatrix.text(matrix));
        keys.put("bins", geometry.detector().bins());
        GeometryOptions.of(geometry).addTo(keys);
        keys.put("angles", geometry.angles().toString().replace('\n', ';'));
        keys.entries().forEach((key, value) -> image.setProp(PREFIX + key, value));
        image.getCalibration().setUnit(geometry.unit());
        image.getCalibration().pixelWidth = geometry.detector().pitch();
        return image;
    }

    /** The properties that hold an image's geometry, in the order of their names. */
    static Map<String, String> properties(ImagePlus image) {
        Map<String, String> found = ImageProperties.of(image);
        found.keySet().removeIf(name -> !name.startsWith(PREFIX));
        return found;
    }

    public static Optional<Geometry> read(ImagePlus image) {
        Map<String, String> stored = properties(image);
        String format = stored.get(PREFIX + "format");
        if (format == null) {
            return Optional.empty();
        }
        String title = BadInputException.quote(image.getTitle());
        if (Numbers.parse(format).orElse(0) > FORMAT) {
            throw new BadInputException(
                    "The geometry of " + title + " has a newer format than " + FORMAT + ". Update Dynamic Tomography.");
        }
        try {
            return Optional.of(new Reader(stored).geometry());
        } catch (BadInputException damage) {
            throw new BadInputException(
                    "The geometry stored in " + title + " is damaged. Set it again on the original image. "
                            + damage.getMessage(),
                    damage);
        }
    }

    private record Reader(Map<String, String> properties) {
        Geometry geometry() {
            Require.within("format", Values.whole("format", text("format")), 1, FORMAT);
            Beam.Kind beam = Values.choice("beam", text("beam"), List.of(Beam.Kind.values()));
            Function<String, Double> ofFan = key -> beam == Beam.Kind.FAN ? Values.number(key, text(key)) : 0;
            double[][] angles = Arrays.stream(text("angles").split(";", -1))
                    .map(row -> row.isEmpty()
                            ? new double[0]
                            : Arrays.stream(row.split(",", -1))
                                    .mapToDouble(angle -> Values.number("angles", angle))
                                    .toArray())
                    .toArray(double[][]::new);
            return new GeometryOptions(
                            beam,
                            Values.number("pitch", text("pitch")),
                            text("unit"),
                            Values.number("axis", text("axis")),
                            ofFan.apply("sod"),
                            ofFan.apply("sdd"),
                            ofFan.apply("source_shift"),
                            ofFan.apply("detector_shift"),
                            ofFan.apply("tilt"),
                            Values.flag("clockwise", text("clockwise")),
                            Values.flag("mirror", text("mirror")))
                    .resolve(Values.whole("bins", text("bins")), new Angles(angles));
        }

        private String text(String key) {
            return properties.getOrDefault(PREFIX + key, "");
        }
    }
}
