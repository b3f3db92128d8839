package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.tree.Entry;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The vectors of a scan in the Core Imaging Library, as (x, y, z) with z up.
 *
 * @param beam where the source is, or for a parallel beam, where the rays run
 * @param along the direction of the detector's rows
 * @param upward the direction of its columns
 * @param centre a point on the rotation axis
 */
record CilFrame(
        boolean cone,
        double[] beam,
        double[] detector,
        double[] along,
        double[] upward,
        double[] centre,
        double[] rotation) {

    private static final double[] UP = {0, 0, 1};

    /**
     * The vectors as geometry keys.
     *
     * @param turn the radians to add to each listed angle
     * @param levelHeight how far along the detector's columns, from its middle, the level rays hit
     */
    record Reading(GeometryOptions geometry, double pitch, double turn, double levelHeight, List<String> assumed) {}

    static CilFrame of(Entry entry, Entry data) {
        if (!entry.has("config")) {
            Optional<Double> toAxis = data.numberAttribute("dist_source_center");
            boolean cone = toAxis.isPresent() && !data.attribute("geom_type").equals(Optional.of("parallel"));
            return new CilFrame(
                    cone,
                    new double[] {0, cone ? -toAxis.get() : 1, 0},
                    new double[] {
                        0, data.numberAttribute("dist_center_detector").orElse(0.0), 0
                    },
                    new double[] {1, 0, 0},
                    UP,
                    new double[3],
                    UP);
        }
        Entry config = entry.member("config");
        boolean cone = config.find("source/position").isPresent();
        return new CilFrame(
                cone,
                needed(config, cone ? "source/position" : "ray/direction"),
                needed(config, "detector/position"),
                needed(config, "detector/direction_x", "detector/direction_row"),
                vector(config, "detector/direction_y", "detector/direction_col").orElse(UP),
                needed(config, "rotation_axis/position"),
                vector(config, "rotation_axis/direction").orElse(UP));
    }

    boolean rowsRise() {
        return upward[2] > 0;
    }

    private double levelHeight() {
        return cone ? (beam[2] - detector[2]) / upward[2] : 0;
    }

    /** The same scan, turned by the least angle that sets its rotation axis upright. */
    CilFrame upright() {
        Vector3D axis = new Vector3D(rotation);
        if (!(axis.getNorm() > 0) || Math.hypot(rotation[0], rotation[1]) == 0) {
            return this;
        }
        Rotation turn = new Rotation(axis, new Vector3D(0, 0, Math.copySign(1, rotation[2])));
        UnaryOperator<double[]> turned =
                vector -> turn.applyTo(new Vector3D(vector)).toArray();
        return new CilFrame(
                cone,
                turned.apply(beam),
                turned.apply(detector),
                turned.apply(along),
                turned.apply(upward),
                turned.apply(centre),
                turned.apply(rotation));
    }

    /** Each row as a level plane. */
    Reading asPlanes(Shape shape, double width, Progress progress) {
        if (Math.hypot(rotation[0], rotation[1]) > Notes.LEAN
                || Math.abs(along[2]) > Notes.LEAN
                || Math.hypot(upward[0], upward[1]) > Notes.LEAN
                || (!cone && Math.abs(beam[2]) > Notes.LEAN)) {
            progress.warn("The file's rotation axis, rays or detector lean. Each row is taken "
                    + "as a level plane, which blurs the result.");
        }
        return read(shape, width, 0, levelHeight(), 0);
    }

    /** The cone of an {@linkplain #upright upright} frame, whose detector may be turned in its own plane. */
    Reading asCone(Shape shape, double width, Progress progress) {
        Vector3D normal = new Vector3D(along).crossProduct(new Vector3D(upward));
        if (Math.abs(normal.getZ()) > Notes.LEAN * normal.getNorm()) {
            progress.warn(
                    "The file's rotation axis leans along the beam. This is not corrected, and blurs the result.");
        }
        double climb = Math.atan2(along[2], Math.hypot(along[0], along[1]));
        double[] level = unit(along, 1);
        // From the detector's middle to the point behind the axis and level with the source, along its rows and up.
        double aside = dot(from(detector, centre), level);
        double above = beam[2] - detector[2];
        double inRow = aside * Math.cos(climb) + above * Math.sin(climb);
        double inColumn = above * Math.cos(climb) - aside * Math.sin(climb);
        return read(shape, width, inRow - aside, rowsRise() ? inColumn : -inColumn, Math.toDegrees(climb));
    }

    /**
     * Takes the vectors into the frame whose d is a fan's detector's normal, or a parallel beam's direction.
     *
     * @param further how much further along the rows the axis lies than on a level detector
     * @param climb the degrees by which the rows rise
     */
    private Reading read(Shape shape, double width, double further, double levelHeight, double climb) {
        double[] toAxis = cone ? from(beam, centre) : beam;
        double[] toDetector = from(centre, detector);
        double[] normal = cone ? new double[] {-along[1], along[0]} : toAxis;
        double[] forward = unit(normal, dot(normal, toAxis));
        double[] across = {forward[1], -forward[0]};
        boolean mirrored = dot(across, along) < 0;
        // A lone plane has no upper side. One that is mirrored only because its rays run down y is seen from below.
        boolean fromBelow = mirrored && forward[1] < 0 && shape.slices() == 1;
        if (fromBelow) {
            across = unit(across, -1);
            mirrored = false;
        }
        double pitch = width * Math.abs(dot(across, unit(along, 1)));
        double axis =
                (shape.width() - 1) / 2.0 + (mirrored ? 1 : -1) * dot(toDetector, across) / pitch + further / pitch;
        // The library turns the object anticlockwise, so seen from above, the beam turns clockwise.
        boolean clockwise = fromBelow == (rotation[2] < 0);
        double heading = Math.atan2(-forward[0], fromBelow ? -forward[1] : forward[1]);
        GeometryOptions geometry = new GeometryOptions(
                null,
                Units.tidy(pitch),
                null,
                Units.tidy(axis),
                null,
                null,
                null,
                null,
                null,
                clockwise,
                mirrored,
                null,
                Units.tidy(mirrored ? -climb : climb),
                null);
        if (cone) {
            geometry = geometry.withFan(
                    Units.tidy(dot(toAxis, forward)),
                    Units.tidy(dot(toAxis, forward) + dot(toDetector, forward)),
                    Units.tidy(-dot(toAxis, across)));
        }
        return new Reading(
                geometry,
                pitch,
                clockwise ? -heading : heading,
                levelHeight,
                fromBelow ? List.of("The file's y points down in the result, as its rays run that way.") : List.of());
    }

    private static Optional<double[]> vector(Entry config, String... paths) {
        return config.first(paths).map(entry -> Arrays.copyOf(entry.numbers().all(), 3));
    }

    private static double[] needed(Entry config, String... paths) {
        return vector(config, paths)
                .orElseThrow(() -> new BadInputException("The file's geometry lacks " + paths[0] + ". Save it again."));
    }

    private static double[] from(double[] start, double[] end) {
        return new double[] {end[0] - start[0], end[1] - start[1]};
    }

    private static double[] unit(double[] vector, double sign) {
        double length = Math.copySign(Math.hypot(vector[0], vector[1]), sign);
        return new double[] {vector[0] / length, vector[1] / length};
    }

    private static double dot(double[] first, double[] second) {
        return first[0] * second[0] + first[1] * second[1];
    }
}
