package dyntomo.io.scanner;

import dyntomo.base.Require;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.scan.GeometryOptions;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** NeXus NXtomo: a detector's images, with a key that says which are projections, flats and darks. */
record NxTomo(Entry detector, Entry entry, Request request) {
    static final String FORMAT = "nxtomo";

    /** The share by which exposures, or the beam's monitor, may differ without a warning. */
    private static final double STEADY = 0.02;

    /** The image key marks the format, since not every beamline writes the entry's definition. */
    static Stream<Candidate> in(Entry group) {
        return group.has("data") && (group.has("image_key") || group.has("image_key_control"))
                ? Stream.of(Candidate.of(FORMAT, group, "data", request -> {
                    Entry entry = request.root()
                            .orElseThrow()
                            .find(entryOf(group.path() + "/data"))
                            .orElseThrow();
                    return new NxTomo(group, entry, request).read();
                }))
                : Stream.empty();
    }

    /** The path of the entry that holds a detector's data, with its instrument and its sample. */
    static String entryOf(String data) {
        return data.replaceFirst("((/instrument)?/[^/]*)?/data$", "");
    }

    private Recording read() {
        Pictures all = Pictures.in(detector, "data", () -> ImageKeys.in(detector).length, data -> {
            int rank = data.numbers().rank();
            Require.within("the number of axes of the detector's data", rank, 2, 3);
            return new Axes(rank - 1, 0, rank == 3 ? 1 : Axes.ABSENT, Axes.ABSENT);
        });
        ImageKeys keys = ImageKeys.of(detector, all);
        Function<Entry, AngleSource> reader =
                list -> request.listed(list, keys.ofViews(list.numbers().all()));
        NxGeometry stated = new NxGeometry(detector, entry, request);
        Flip flip = new NxFlips(detector, entry, request).read();
        GeometryOptions geometry = stated.read(all, flip);
        warnOfTheRest(keys, geometry);
        return Recording.ofRows(
                        keys.views(), request.angles(reader, () -> rotation(all).map(reader)), geometry)
                .withCounts(keys.counts())
                .withFlip(flip)
                .withTimes(Contents.list(detector, "start_time").map(keys::ofViews))
                .assuming(stated.assumed());
    }

    /** The sample's rotation angle, or else a list of angles that stands beside the images in a data group. */
    private Optional<Entry> rotation(Pictures all) {
        return entry.first("sample/rotation_angle", "data/rotation_angle").or(() -> {
            Optional<Object> data = Contents.optional(detector, "data").map(Entry::identity);
            return Contents.angles(
                    Contents.members(entry).stream()
                            .map(Contents::members)
                            .filter(members -> members.stream()
                                    .anyMatch(member ->
                                            Optional.of(member.identity()).equals(data)))
                            .flatMap(List::stream),
                    count -> count == all.shape().height());
        });
    }

    private void warnOfTheRest(ImageKeys keys, GeometryOptions geometry) {
        double halfPixel = Objects.requireNonNullElse(geometry.pitch(), 0.0)
                / (geometry.sod() != null && geometry.sdd() != null ? geometry.sdd() / geometry.sod() : 1)
                / 2;
        for (String axis : List.of("x", "y", "z")) {
            list(entry, "sample/" + axis + "_translation", (field, values) -> {
                DoubleSummaryStatistics places = finite(keys.ofViews(values));
                if ((places.getMax() - places.getMin())
                                * Units.millimetresIn(field, "m").orElse(1.0)
                        > halfPixel) {
                    request.unhonoured(field, "the sample was moved between views");
                }
            });
        }
        BiConsumer<Entry, double[]> exposure = (field, values) -> {
            DoubleSummaryStatistics all = finite(keys.ofViews(values));
            all.combine(finite(keys.ofFlats(values)));
            if (all.getMin() > 0 && all.getMax() > (1 + STEADY) * all.getMin()) {
                request.unhonoured(field, "the views and flats were not all exposed alike");
            }
        };
        list(detector, "count_time", exposure);
        if (keys.counts().flat().pictures().map(flats -> flats.runs().size()).orElse(0) < 2) {
            list(entry, "control/data", exposure);
        }
        Contents.optional(detector, "pixel_mask")
                .filter(mask -> !NxFlips.isSet(detector, "pixel_mask_applied"))
                .ifPresent(mask -> request.unhonoured(mask, "some pixels may be faulty"));
    }

    private static void list(Entry group, String path, BiConsumer<Entry, double[]> reader) {
        Contents.optional(group, path)
                .ifPresent(field -> field.array()
                        .filter(values -> values.longAxes() == 1)
                        .ifPresent(values -> reader.accept(field, values.all())));
    }

    private static DoubleSummaryStatistics finite(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    }
}
