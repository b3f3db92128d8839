package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The NeXus files of the Core Imaging Library: an array with named axes, and the geometry as vectors. */
record CilNexus(Entry data, Entry config, Request request) {
    /** The sine of the largest lean of an axis that passes without a warning. */
    private static final double LEAN = 1e-3;

    static Stream<Candidate> in(Entry group) {
        return group.has("config", "data")
                        && group.member("config").has("angles", "detector")
                        && group.member("data").has("data")
                ? Stream.of(Candidate.of(
                        "cil",
                        group.member("data"),
                        "data",
                        request -> new CilNexus(group.member("data").member("data"), group.member("config"), request)
                                .read()))
                : Stream.empty();
    }

    private Recording read() {
        // Files that were packed into integers hold value * scale + offset.
        double scale = data.numberAttribute("scale").orElse(1.0);
        double offset = data.numberAttribute("offset").orElse(0.0);
        NumberArray array = data.numbers().map(value -> (value - offset) / scale);
        List<String> names = IntStream.range(0, array.rank())
                .mapToObj(axis -> data.attribute("dim" + axis).orElse(""))
                .toList();
        Axes axes = new Axes(
                names.indexOf("horizontal"),
                names.indexOf("angle"),
                names.indexOf("vertical"),
                names.indexOf("channel"));
        if (Stream.of("horizontal", "angle", "vertical", "channel")
                        .filter(names::contains)
                        .count()
                != array.rank()) {
            throw new BadInputException("The axes of " + BadInputException.quote(data.path())
                    + " are not named horizontal, vertical, angle or channel. Save it again as AcquisitionData.");
        }
        Hyperstack sinograms = request.sinograms(array, axes);
        return new Recording(
                sinograms,
                request.angles(this::angles, () -> Optional.of(angles(config.member("angles")))),
                geometry(sinograms.shape().width()),
                OptionalDouble.of(centralRow(sinograms.shape().slices())),
                Optional.empty());
    }

    private AngleSource angles(Entry list) {
        double initial = list.numberAttribute("initial_angle").orElse(0.0);
        return request.listed(list, list.numbers().map(angle -> angle + initial).all(), list.attribute("angle_unit"));
    }

    /** Takes the vectors into the frame whose u runs along the bins, and whose d runs with the beam. */
    private GeometryOptions geometry(int bins) {
        double[] centre = vector("rotation_axis/position");
        double[] detector = from(centre, vector("detector/position"));
        double[] along = vector("detector/direction_x", "detector/direction_row");
        double[] upright = config.find("rotation_axis/direction").isPresent()
                ? vector("rotation_axis/direction")
                : new double[] {0, 0, 1};
        if (Math.hypot(upright[0], upright[1]) > LEAN || Math.abs(along[2]) > LEAN) {
            request.progress()
                    .warn("The file's rotation axis or detector leans. Each row is taken "
                            + "as a level plane, which blurs the result.");
        }
        boolean fan = isCone();
        double[] beam = fan ? from(vector("source/position"), centre) : vector("ray/direction");
        double sense = origin().contains("right") ? -1 : 1;
        // A fan's d is the detector's normal, and a parallel beam's is its direction.
        double[] normal = fan ? new double[] {-along[1], along[0]} : beam;
        double[] forward = unit(normal, dot(normal, beam));
        double[] square = {forward[1], -forward[0]};
        double handedness = sense * dot(square, along);
        double[] across = unit(square, handedness);
        double pitch = data.numberAttribute("pixel_size_h").orElse(1.0) * Math.abs(dot(across, unit(along, 1)));
        GeometryOptions geometry = GeometryOptions.ofDetector(
                        Units.tidy(pitch), null, Units.tidy((bins - 1) / 2.0 - dot(detector, across) / pitch))
                // The library turns the object anticlockwise, so in a right-handed frame the beam turns clockwise.
                .withClockwise(handedness * upright[2] > 0);
        return fan
                ? geometry.withFan(
                        Units.tidy(dot(beam, forward)),
                        Units.tidy(dot(beam, forward) + dot(detector, forward)),
                        Units.tidy(-dot(beam, across)))
                : geometry;
    }

    private double centralRow(int rows) {
        if (rows == 1 || !isCone()) {
            return (rows - 1) / 2.0;
        }
        double rise = vector("detector/direction_y", "detector/direction_col")[2]
                * data.numberAttribute("pixel_size_v").orElse(1.0);
        double level = (vector("source/position")[2] - vector("detector/position")[2]) / rise;
        return (rows - 1) / 2.0 + (origin().contains("top") ? -level : level);
    }

    private boolean isCone() {
        return data.attribute("geometry").orElse("").toLowerCase(Locale.ROOT).contains("cone");
    }

    private String origin() {
        return data.attribute("panel_origin").orElse("bottom-left");
    }

    private double[] vector(String... paths) {
        Entry entry = config.first(paths)
                .orElseThrow(() -> new BadInputException("The file's geometry lacks " + paths[0] + ". Save it again."));
        return Arrays.copyOf(entry.numbers().all(), 3);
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
