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
    public static final int FORMAT = 3;

    /** A scan is written in the oldest format that holds it, so that most versions read it. */
    private static final int PLAIN_FORMAT = 1;

    private static final int MATRIX_FORMAT = 2;

    /** It adds row_pitch, and may have a matrix. */
    private static final int ROW_PITCH_FORMAT = 3;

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
        double format = Numbers.parse(reader.text("format")).orElse(0);
        return format == MATRIX_FORMAT
                        || (format > MATRIX_FORMAT && !reader.text("matrix").isEmpty())
                ? Optional.of(StoredMatrix.parse(reader.text("matrix")))
                : Optional.empty();
    }

    /** A new image of a scan. */
    public static ImagePlus image(String title, Scan scan) {
        ImagePlus image = Images.of(title, scan.sinograms());
        Geometry geometry = scan.geometry();
        Report keys = new Report();
        SystemMatrix matrix = scan.matrix();
        int older = matrix == null ? PLAIN_FORMAT : MATRIX_FORMAT;
        keys.put("format", geometry.oblongRowPitch() == null ? older : ROW_PITCH_FORMAT);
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
        return read(image.getTitle(), properties(image));
    }

    /** The geometry in the properties of an image that is not open. Properties of other kinds are ignored. */
    public static Optional<Geometry> read(String name, Map<String, String> stored) {
        String format = stored.get(PREFIX + "format");
        if (format == null) {
            return Optional.empty();
        }
        String title = BadInputException.quote(name);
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
            int format = Values.whole("format", text("format"));
            Require.within("format", format, 1, FORMAT);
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
                            Values.flag("mirror", text("mirror")),
                            format < ROW_PITCH_FORMAT ? null : Values.number("row_pitch", text("row_pitch")))
                    .resolve(Values.whole("bins", text("bins")), new Angles(angles));
        }

        private String text(String key) {
            return properties.getOrDefault(PREFIX + key, "");
        }
    }
}
