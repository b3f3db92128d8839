package dyntomo.io.scanner;

import dyntomo.base.Words;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.GeometryOptions;
import java.util.Optional;
import java.util.stream.Stream;

/** The MATLAB structure of the Helsinki data sets: a sinogram after the logarithm, and the scan's parameters. */
record CtData(Entry sinogram, Entry parameters, Request request) {
    /** A detector that counts photons gives a sinogram for each range of energy. */
    static Stream<Candidate> in(Entry group) {
        return group.names().stream()
                .filter(name -> name.startsWith("sinogram") && group.has("parameters"))
                .map(name -> Candidate.of(
                        "ctdata",
                        group,
                        name,
                        request -> new CtData(group.member(name), group.member("parameters"), request).read()));
    }

    private Recording read() {
        // In MATLAB's order, one row is views x bins, and a cone beam is bins x views x rows.
        NumberArray array = sinogram.numbers();
        Axes axes = Axes.asShown(sinogram, true).as(array.rank() == 2 ? Layout.SINOGRAMS : Layout.TRANSPOSED, array);
        // Binning after the scan widens the pixels.
        GeometryOptions geometry = GeometryOptions.ofDetector(
                number("pixelSizePost").or(() -> number("pixelSize")).orElse(null),
                text("distanceUnit").orElse(Units.LENGTH),
                null);
        Optional<Double> toAxis = number("distanceSourceOrigin");
        Optional<Double> toDetector = number("distanceSourceDetector");
        if (toAxis.isPresent()
                && toDetector.isPresent()
                && !Words.same(text("geometryType").orElse(""), "parallel")) {
            geometry = geometry.withFan(toAxis.get(), toDetector.get(), 0);
        }
        return Recording.ofRows(
                request.sinograms(array, axes),
                request.angles(() -> parameters
                        .find("angles")
                        .map(list -> request.listed(list, list.numbers().all(), Optional.of("degrees")))),
                geometry);
    }

    private Optional<Double> number(String name) {
        return parameters.find(name).flatMap(Entry::number);
    }

    private Optional<String> text(String name) {
        return parameters.find(name).flatMap(Entry::text);
    }
}
