package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Words;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Angles;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Shape;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The MATLAB structure of the Helsinki data sets: a sinogram after the logarithm, and the scan's parameters. An array
 * of such structures has one for each frame.
 *
 * @param name that of the sinogram's field
 */
record CtData(List<Entry> frames, String name, Request request) {
    /** A detector that counts photons gives a sinogram for each range of energy. */
    static Stream<Candidate> in(Entry group) {
        List<Entry> frames = group.elements().isEmpty() ? List.of(group) : group.elements();
        Entry first = frames.get(0);
        return first.names().stream()
                .filter(name -> name.startsWith("sinogram") && first.has("parameters"))
                .map(name -> new Candidate(
                        "ctdata",
                        group.path() + "/" + name,
                        () -> first.member(name),
                        request -> new CtData(frames, name, request).read()));
    }

    private Recording read() {
        GeometryOptions geometry = geometry(frames.get(0));
        for (Entry frame : frames) {
            if (!geometry(frame).equals(geometry)) {
                throw new BadInputException(BadInputException.quote(frame.path())
                        + " has other distances or another pixel size than the first frame. Save it on its own.");
            }
        }
        Pictures views = pictures();
        // The published gel phantom states half its true pitch.
        if (frames.get(0).path().startsWith("/GelPhantomData")
                && request.options().geometry().pitch() == null) {
            request.progress()
                    .warn("The published GelPhantomData_b4 states half its true pixel size. If this is that file, "
                            + "give pitch=0.4.");
        }
        return Recording.ofRows(views, request.angles(this::angles), geometry);
    }

    private Pictures pictures() {
        // In MATLAB's order, one row is views x bins, and a cone beam is bins x views x rows.
        Entry first = frames.get(0).member(name);
        Axes axes = Axes.asShown(first, true)
                .as(first.numbers().rank() == 2 ? Layout.SINOGRAMS : Layout.TRANSPOSED, first.numbers());
        if (frames.size() == 1) {
            return Pictures.of(first.numbers(), axes);
        }
        List<NumberArray> arrays =
                frames.stream().map(frame -> frame.member(name).numbers()).toList();
        Shape shape = axes.shape(arrays.get(0));
        for (NumberArray array : arrays) {
            if (array.rank() != arrays.get(0).rank()
                    || !axes.shape(array)
                            .equals(new Shape(shape.width(), axes.shape(array).height(), shape.slices(), 1))) {
                throw new BadInputException(
                        "The frames' sinograms differ in their bins or rows, or hold several frames "
                                + "each. Save those of one detector, a frame to a structure.");
            }
        }
        return Pictures.of(
                Stacked.of(arrays),
                new Axes(axes.bin() + 1, axes.view() + 1, axes.row() == Axes.ABSENT ? Axes.ABSENT : axes.row() + 1, 0));
    }

    private Optional<AngleSource> angles() {
        List<Entry> lists = frames.stream()
                .flatMap(frame -> frame.find("parameters/angles").stream())
                .toList();
        if (lists.size() < frames.size()) {
            return Optional.empty();
        }
        if (lists.size() == 1) {
            return Optional.of(
                    request.listed(lists.get(0), lists.get(0).numbers().all(), Optional.of("degrees")));
        }
        Angles table =
                new Angles(lists.stream().map(list -> list.numbers().all()).toArray(double[][]::new));
        return Optional.of(new AngleSource(
                request.options().angleUnit() == AngleUnit.RADIANS ? table.map(Math::toDegrees) : table));
    }

    private static GeometryOptions geometry(Entry frame) {
        Entry parameters = frame.member("parameters");
        Function<String, Optional<Double>> number = key -> parameters.find(key).flatMap(Entry::number);
        Function<String, Optional<String>> text = key -> parameters.find(key).flatMap(Entry::text);
        // Binning after the scan widens the pixels.
        GeometryOptions geometry = GeometryOptions.ofDetector(
                number.apply("pixelSizePost")
                        .or(() -> number.apply("pixelSize"))
                        .orElse(null),
                text.apply("distanceUnit").orElse(Units.LENGTH),
                null);
        Optional<Double> toAxis = number.apply("distanceSourceOrigin");
        Optional<Double> toDetector = number.apply("distanceSourceDetector");
        return toAxis.isPresent()
                        && toDetector.isPresent()
                        && !Words.same(text.apply("geometryType").orElse(""), "parallel")
                ? geometry.withFan(toAxis.get(), toDetector.get(), 0)
                : geometry;
    }
}
