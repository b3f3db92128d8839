package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Require;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.Beam;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** NeXus NXtomo: a detector's images, with a key that says which are projections, flats and darks. */
record NxTomo(Entry detector, Request request) {
    private static final int PROJECTION = 0;
    private static final int FLAT = 1;
    private static final int DARK = 2;
    /** A beam whose detector is narrower than this fraction of its distance from the source counts as parallel. */
    private static final double NARROWEST_FAN = 0.01;

    /** The image key marks the format, since not every beamline writes the entry's definition. */
    static Stream<Candidate> in(Entry group) {
        return group.has("data", "image_key")
                ? Stream.of(Candidate.of("nxtomo", group, "data", request -> new NxTomo(group, request).read()))
                : Stream.empty();
    }

    private Recording read() {
        NumberArray array = detector.member("data").numbers();
        Require.within("the number of axes of the detector's data", array.rank(), 2, 3);
        Hyperstack images = request.sinograms(
                array, new Axes(array.rank() - 1, 0, array.rank() == 3 ? 1 : Axes.ABSENT, Axes.ABSENT));
        // The control key, where there is one, also tells the projections that were taken only for alignment.
        double[] keys = detector.first("image_key_control", "image_key")
                .orElseThrow()
                .numbers()
                .all();
        int[] views = marked(keys, PROJECTION);
        if (keys.length != images.shape().height() || views.length == 0) {
            throw new BadInputException("The file has " + images.shape().height() + " images and " + keys.length
                    + " image keys, of which " + views.length + " mark projections. Copy or save it again.");
        }
        Function<Entry, AngleSource> reader = entry -> {
            double[] all = entry.numbers().all();
            return request.listed(
                    entry,
                    all.length == keys.length
                            ? Arrays.stream(views)
                                    .mapToDouble(view -> all[view])
                                    .toArray()
                            : all);
        };
        return Recording.ofRows(
                Counts.corrected(
                        Counts.views(images, views), field(images, keys, FLAT), field(images, keys, DARK), request),
                request.angles(reader, () -> rotation(keys.length).map(reader)),
                geometry(images.shape().width()));
    }

    private static int[] marked(double[] keys, int key) {
        return IntStream.range(0, keys.length)
                .filter(image -> keys[image] == key)
                .toArray();
    }

    private static Optional<Hyperstack> field(Hyperstack images, double[] keys, int key) {
        return Optional.of(marked(keys, key))
                .filter(views -> views.length > 0)
                .map(views -> Counts.views(images, views));
    }

    /** The entry that holds the instrument and the sample. */
    private Entry entry() {
        return request.root()
                .orElseThrow()
                .find(detector.path().replaceFirst("(/instrument)?/[^/]*$", ""))
                .orElseThrow();
    }

    /** The sample's rotation angle, or else a list of angles that stands beside the images in a data group. */
    private Optional<Entry> rotation(int images) {
        return entry().first("sample/rotation_angle", "data/rotation_angle").or(() -> {
            Object data = detector.member("data").identity();
            return Contents.angles(
                    Contents.members(entry()).stream()
                            .map(Contents::members)
                            .filter(members -> members.stream()
                                    .anyMatch(member -> member.identity().equals(data)))
                            .flatMap(List::stream),
                    count -> count == images);
        });
    }

    private GeometryOptions geometry(int bins) {
        Optional<Double> pitch = detector.find("x_pixel_size").flatMap(Units::millimetres);
        Optional<Double> behind = detector.find("distance").flatMap(Units::millimetres);
        Optional<Double> before = entry().find("instrument/source/distance").flatMap(Units::millimetres);
        GeometryOptions geometry = GeometryOptions.ofDetector(
                pitch.orElse(null),
                pitch.isPresent() ? Units.LENGTH : null,
                detector.find("x_rotation_axis_pixel_position")
                        .flatMap(Entry::number)
                        .filter(Double::isFinite)
                        .orElse(null));
        if (pitch.isEmpty() || behind.isEmpty() || before.isEmpty()) {
            return geometry;
        }
        double whole = before.get() + behind.get();
        boolean fan =
                request.options().geometry().beam() == Beam.Kind.FAN || bins * pitch.get() > NARROWEST_FAN * whole;
        return fan ? geometry.withFan(before.get(), whole, 0) : geometry;
    }
}
