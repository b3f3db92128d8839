package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.io.tree.Entry;
import dyntomo.scan.Beam;
import dyntomo.scan.GeometryOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The pixel, the beam and the rotation axis of an NXtomo entry. */
final class NxGeometry {
    /** A beam whose detector is narrower than this fraction of its distance from the source counts as parallel. */
    private static final double NARROWEST_FAN = 0.01;

    private static final double LEAST_MAGNIFICATION = 1.02;

    private final Entry detector;
    private final Entry entry;
    private final Request request;
    private final GeometryOptions given;
    /** Whether the entry has the marks of ESRF's software, whose habits then fill the gaps. */
    private final boolean esrf;

    private final List<String> assumed = new ArrayList<>();

    NxGeometry(Entry detector, Entry entry, Request request) {
        this.detector = detector;
        this.entry = entry;
        this.request = request;
        given = request.options().geometry();
        esrf = entry.attribute("version").isPresent()
                || Stream.of("image_key_control", "field_of_view", "estimated_cor_from_motor")
                        .anyMatch(detector::has);
    }

    List<String> assumed() {
        return assumed;
    }

    GeometryOptions read(Pictures pictures, Flip flip) {
        int bins = pictures.shape().width();
        Double axis =
                given.axis() == null && pictures.isSized() ? axis(bins, flip).orElse(null) : null;
        Optional<Double> atDetector = pixel(detector, "x");
        Optional<Double> behind = distance(detector, "distance");
        Optional<Double> before = distance(entry, "instrument/source/distance");
        double whole = before.orElse(0.0) + behind.orElse(0.0);
        boolean distant = atDetector.isPresent() && before.isPresent() && behind.isPresent();
        boolean fan = given.beam() == null
                ? distant && bins * atDetector.get() > NARROWEST_FAN * whole
                : given.beam() != Beam.Kind.PARALLEL;
        Optional<Entry> sample = Contents.optional(entry, "sample")
                .filter(group -> !fan && pixel(group, "x").isPresent());
        if (distant
                && !fan
                && sample.isEmpty()
                && given.pitch() == null
                && whole > LEAST_MAGNIFICATION * before.get()) {
            request.progress()
                    .warn("The file's distances magnify by " + Numbers.text(Numbers.rounded(whole / before.get()))
                            + ", but it has no pixel size at the sample, so the detector's is used. If that does not "
                            + "allow for them, give pitch or beam=fan.");
        }
        Entry measured = sample.orElse(detector);
        GeometryOptions geometry = Units.detector(pixel(measured, "x"), pixel(measured, "y"), axis);
        return fan && distant ? geometry.withFan(before.get(), whole, 0) : geometry;
    }

    private Optional<Double> pixel(Entry group, String axis) {
        return Contents.optional(group, axis + "_pixel_size").flatMap(size -> {
            String sentence = "Pixel sizes without a unit are in micrometres.";
            if (Units.stated(size).isEmpty() && !assumed.contains(sentence)) {
                assumed.add(sentence);
            }
            return Units.millimetres(size, "um", request);
        });
    }

    private Optional<Double> distance(Entry group, String path) {
        return Contents.optional(group, path).flatMap(length -> Units.millimetres(length, "m", request));
    }

    /** ESRF's software stores an offset from the detector's middle, and others a bin or NaN. */
    private Optional<Double> axis(int bins, Flip flip) {
        boolean half = Contents.optional(detector, "field_of_view")
                .flatMap(Entry::text)
                .filter("half"::equalsIgnoreCase)
                .isPresent();
        Optional<Double> stored = Stream.of("x_rotation_axis_pixel_position", "estimated_cor_from_motor")
                .flatMap(name -> Contents.optional(detector, name).flatMap(Entry::number).stream())
                .filter(Double::isFinite)
                .findFirst();
        String check = " Check it with Calibrate Geometry (dyntomo calibrate), or give axis.";
        if (half && stored.orElse(0.0) == 0) {
            request.progress()
                    .warn("The field of view is Half, so the rotation axis is near an edge, but the file does not say "
                            + "where. Find it with Calibrate Geometry (dyntomo calibrate), or give axis.");
        }
        return stored.flatMap(value -> {
            double middle = (bins - 1) / 2.0;
            if (value < -middle || value > bins - 1) {
                request.progress()
                        .warn("The file's rotation axis, " + Numbers.text(Units.tidy(value))
                                + ", is off the detector, so the middle is taken." + check);
                return Optional.empty();
            }
            // An axis lies near the middle, unless the field is Half.
            boolean offset = value <= (half ? middle : esrf ? 0.75 * middle : 0.5 * middle);
            String reading = "The file's rotation axis, " + Numbers.text(Units.tidy(value)) + ", is taken as "
                    + (offset ? "an offset from the middle" : "a bin")
                    + (flip.reversesBins() ? " of the flipped pictures." : ".");
            double axis = Units.tidy(offset ? middle + value : value);
            if (axis != middle && (offset != esrf || flip.reversesBins())) {
                request.progress().warn(reading + check);
            } else if (axis != middle) {
                assumed.add(reading);
            }
            return Optional.of(axis);
        });
    }
}
