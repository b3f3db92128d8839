package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Angles;
import dyntomo.scan.GeometryOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Data Exchange: a group named exchange, with arrays for the projections, the flats, the darks and the angles. What
 * those lack is taken from the settings that APS's tomoscan stores beside them.
 */
record DataExchange(Entry group, Entry root, Request request) {
    private static final String ACQUISITION = "process/acquisition/";
    private static final String INSTRUMENT = "measurement/instrument/";

    static Stream<Candidate> in(Entry group) {
        return group.name().matches("exchange(_?[0-9]+)?") && group.has("data")
                ? Stream.of(Candidate.of("data-exchange", group, "data", request -> {
                    String parent = group.path().substring(0, group.path().lastIndexOf('/'));
                    return new DataExchange(
                                    group,
                                    request.root().orElseThrow().find(parent).orElseThrow(),
                                    request)
                            .read();
                }))
                : Stream.empty();
    }

    private Recording read() {
        Pictures views = Pictures.in(group, "data", this::plannedViews, DataExchange::axes);
        warnOfTheRest();
        return Recording.ofRows(
                        views,
                        request.angles(() -> group.find("theta")
                                .filter(theta -> theta.array().isPresent())
                                .map(theta ->
                                        request.listed(theta, theta.numbers().all()))
                                .or(() -> Optional.of(planned(views.shape().height())))),
                        detector())
                .withTimes(Contents.list(root, "defaults/NDArrayTimeStamp"))
                .withCounts(new Counts(
                        field("data_white", "flat_fields/flat_field_value"),
                        field("data_dark", "dark_fields/dark_field_value")));
    }

    /** A level of 0 is one that nobody set. */
    private Counts.Field field(String name, String level) {
        boolean absent = !group.has(name)
                || Contents.optional(group, name)
                        .filter(entry -> entry.array().isEmpty())
                        .isPresent();
        return new Counts.Field(
                absent ? Optional.empty() : Optional.of(Pictures.in(group, name, () -> 1, DataExchange::axes)),
                number(ACQUISITION + level).stream()
                        .mapToDouble(Double::doubleValue)
                        .filter(value -> value > 0)
                        .findFirst());
    }

    /** The order is theta:y:x, unless the axes attribute gives another. An array with two axes is one image. */
    private static Axes axes(Entry entry) {
        NumberArray array = entry.numbers();
        List<String> names = List.of(entry.attribute("axes")
                .orElse(array.rank() == 2 ? "y:x" : "theta:y:x")
                .split("\\s*[:,]\\s*", -1));
        int view = IntStream.range(0, names.size())
                .filter(axis -> !names.get(axis).matches("[xy]"))
                .findFirst()
                .orElse(Axes.ABSENT);
        Axes axes = new Axes(names.indexOf("x"), view, names.indexOf("y"), Axes.ABSENT);
        if (IntStream.of(axes.bin(), view, axes.row()).filter(axis -> axis >= 0).count() != array.rank()
                || names.size() != array.rank()
                || axes.bin() < 0) {
            throw new BadInputException(
                    BadInputException.quote(entry.path()) + " has " + array.rank() + " axes, which do not fit "
                            + BadInputException.quote(String.join(":", names)) + ". Save it as theta:y:x.");
        }
        return axes;
    }

    private int plannedViews() {
        return Contents.optional(group, "theta")
                .flatMap(Entry::array)
                .map(theta -> (double) theta.size())
                .or(() -> number(ACQUISITION + "rotation/num_angles"))
                .map(views -> (int) Numbers.clamp(views, 1, Angles.MOST))
                .orElse(1);
    }

    /** The angles that the scan was set to, for a file that ends before its theta was added. */
    private AngleSource planned(int views) {
        Optional<Entry> step = Contents.optional(root, ACQUISITION + "rotation/rotation_step")
                .filter(entry -> entry.number()
                        .filter(size -> size != 0 && Double.isFinite(size))
                        .isPresent());
        if (step.isEmpty()) {
            request.progress()
                    .warn("The file has no theta, so the views are spread evenly from 0 to 180 degrees. "
                            + "Give angles if they were not.");
            return new AngleSource("0:" + Numbers.text(180.0 / Math.max(1, views - 1)), AngleUnit.DEGREES);
        }
        number(ACQUISITION + "rotation/num_angles")
                .filter(planned -> planned != views)
                .ifPresent(planned -> request.progress()
                        .warn("The file has no theta, and " + views + " pictures where num_angles is "
                                + Numbers.text(planned) + ". If pictures were dropped, and not just the last ones, "
                                + "the angles are wrong: give angles."));
        String angles =
                Numbers.text(number(ACQUISITION + "rotation/rotation_start").orElse(0.0)) + ":"
                        + Numbers.text(step.get().number().orElseThrow());
        request.found().put("angles", angles);
        return new AngleSource(
                angles, request.angleUnit(Units.stated(step.get())).orElse(AngleUnit.DEGREES));
    }

    private GeometryOptions detector() {
        Optional<Double> resolution = pixel("detection_system/objective/resolution");
        if (resolution.isEmpty()) {
            return Units.detector(
                    pixel("detector/actual_pixel_size_x").or(() -> pixel("detector/x_actual_pixel_size")),
                    pixel("detector/actual_pixel_size_y").or(() -> pixel("detector/y_actual_pixel_size")),
                    null);
        }
        double across = number(INSTRUMENT + "detector/binning_x").orElse(1.0);
        double down = number(INSTRUMENT + "detector/binning_y").orElse(across);
        if (across > 1 && request.options().geometry().pitch() == null) {
            request.progress()
                    .warn("The detector's binning is " + Numbers.text(across) + ", and the file's resolution is taken "
                            + "to include it. If it does not, give pitch="
                            + Numbers.text(Units.tidy(across * resolution.get())) + ".");
        }
        return Units.detector(
                resolution, resolution.map(width -> across > 0 && down > 0 ? width * (down / across) : width), null);
    }

    private void warnOfTheRest() {
        Stream.of("data_shift_x", "data_shift_y")
                .flatMap(name -> Contents.optional(group, name).stream())
                .filter(shifts -> shifts.array().stream()
                        .flatMapToDouble(values -> Arrays.stream(values.all()))
                        .anyMatch(shift -> Math.abs(shift) > 0))
                .forEach(shifts -> request.unhonoured(shifts, "the views are shifted"));
        setting("scan_type", "helical").ifPresent(type -> request.unhonoured(type, "the sample rose as it turned"));
        if (setting("flip_stitch", "yes").isPresent()
                && request.options().geometry().axis() == null) {
            request.progress()
                    .warn("The file's flip_stitch says that the rotation axis is near an edge, but not where. Find it "
                            + "with Calibrate Geometry (dyntomo calibrate), or give axis.");
        }
    }

    private Optional<Entry> setting(String name, String value) {
        return Contents.optional(root, ACQUISITION + name)
                .filter(entry -> entry.text().orElse("").equalsIgnoreCase(value));
    }

    private Optional<Double> pixel(String path) {
        return Contents.optional(root, INSTRUMENT + path).flatMap(size -> Units.millimetres(size, "um", request));
    }

    private Optional<Double> number(String path) {
        return Contents.optional(root, path).flatMap(Entry::number).filter(Double::isFinite);
    }
}
