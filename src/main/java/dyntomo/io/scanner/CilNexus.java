package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Beam;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The NeXus files of the Core Imaging Library: an array with named axes, and the geometry as vectors. The older layout
 * has two distances in place of the vectors.
 */
record CilNexus(Entry entry, Entry data, Request request) {
    static final String FORMAT = "cil";

    private static final List<String> AXES = List.of("horizontal", "angle", "vertical", "channel");

    static Stream<Candidate> in(Entry group) {
        Optional<Entry> data = Contents.optional(group, "data/data");
        boolean older = data.flatMap(array -> array.attribute("geom_type")).isPresent();
        boolean recent = Contents.optional(group, "config")
                .filter(config -> config.has("angles", "detector"))
                .isPresent();
        return data.isPresent() && (older || recent)
                ? Stream.of(Candidate.of(
                        FORMAT,
                        group.member("data"),
                        "data",
                        request -> new CilNexus(group, data.get(), request).read()))
                : Stream.empty();
    }

    private Recording read() {
        Pictures all = pictures();
        Optional<ImageKeys> keys = Optional.of(entry.member("data"))
                .filter(group -> group.has("image_key"))
                .map(group -> ImageKeys.of(group, all));
        Pictures views = keys.map(ImageKeys::views).orElse(all);
        CilFrame stored = CilFrame.of(entry, data);
        boolean cone = stored.cone() && request.options().geometry().beam() == Beam.Kind.CONE;
        CilFrame frame = cone ? stored.upright() : stored;
        String origin = data.attribute("panel_origin").orElse("bottom-left");
        boolean fromTop = origin.contains("top");
        int rows = views.shape().slices();
        double width = data.numberAttribute("pixel_size_h").orElse(1.0);
        double height = data.numberAttribute("pixel_size_v").orElse(width);
        CilFrame.Reading stated = cone
                ? frame.asCone(views.shape(), width, request.progress())
                : frame.asPlanes(views.shape(), width, request.progress());
        Function<Entry, AngleSource> reader = list -> {
            double[] angles = list.numbers().all();
            return angles(list, keys.map(key -> key.ofViews(angles)).orElse(angles), stated.turn());
        };
        double level = rows > 1 ? stated.levelHeight() / height : 0;
        Recording recording = Recording.of(
                        views,
                        request.angles(
                                reader,
                                () -> entry.first("config/angles", "data/rotation_angle")
                                        .map(reader)),
                        stated.geometry()
                                .withRowPitch(rows == 1 || height == stated.pitch() ? null : Units.tidy(height)))
                .withLevelRow((rows - 1) / 2.0 + (fromTop ? -level : level))
                .withFlip(Flip.of(origin.contains("right"), rows > 1 && fromTop != frame.rowsRise()))
                .assuming(stated.assumed());
        return keys.map(ImageKeys::counts)
                .filter(counts -> counts.pictures().findAny().isPresent())
                .map(recording::withCounts)
                .orElse(recording);
    }

    private Pictures pictures() {
        // Files that were packed into integers hold value * scale + offset.
        double scale = data.numberAttribute("scale").orElse(1.0);
        double offset = data.numberAttribute("offset").orElse(0.0);
        NumberArray array = data.numbers().map(value -> (value - offset) / scale);
        List<String> names = IntStream.range(0, array.rank())
                .mapToObj(axis -> data.attribute("dim" + axis).orElse(""))
                .toList();
        if (AXES.stream().filter(names::contains).count() != array.rank()) {
            throw new BadInputException("The axes of " + BadInputException.quote(data.path())
                    + " are not named horizontal, vertical, angle or channel. Save it again as AcquisitionData.");
        }
        int[] places = AXES.stream().mapToInt(names::indexOf).toArray();
        return Pictures.of(array, new Axes(places[0], places[1], places[2], places[3]))
                .withFault(data.fault());
    }

    /** The listed angles, after the initial one and a turn in radians. The older layout states no unit. */
    private AngleSource angles(Entry list, double[] angles, double turn) {
        Optional<String> unit = list.attribute("angle_unit").or(() -> Units.stated(list));
        DoubleSummaryStatistics all = Arrays.stream(angles).summaryStatistics();
        double range = all.getMax() - all.getMin();
        if (request.angleUnit(unit).isEmpty() && range > 0 && range <= 2.02 * Math.PI) {
            request.progress()
                    .warn("The angles state no unit and span only " + Numbers.text(Numbers.rounded(range))
                            + ", so they are taken as radians. If they are not, give angle_unit=degrees.");
            unit = Optional.of("radians");
        }
        boolean radians = request.angleUnit(unit).equals(Optional.of(AngleUnit.RADIANS));
        double first = list.numberAttribute("initial_angle").orElse(0.0) + (radians ? turn : Math.toDegrees(turn));
        return request.listed(
                list, Arrays.stream(angles).map(angle -> angle + first).toArray(), unit);
    }
}
