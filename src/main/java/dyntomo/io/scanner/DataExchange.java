package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Data Exchange: a group named exchange, with arrays for the projections, the flats, the darks and the angles. */
record DataExchange(Entry group, Request request) {
    static Stream<Candidate> in(Entry group) {
        return group.name().matches("exchange(_?[0-9]+)?") && group.has("data")
                ? Stream.of(Candidate.of(
                        "data-exchange", group, "data", request -> new DataExchange(group, request).read()))
                : Stream.empty();
    }

    private Recording read() {
        Hyperstack counts = images(group.member("data"));
        Optional<Double> pitch = request.root()
                .orElseThrow()
                .find("measurement/instrument/detector")
                .flatMap(detector -> detector.first("actual_pixel_size_x", "x_actual_pixel_size"))
                .flatMap(Units::millimetres);
        return Recording.ofRows(
                Counts.corrected(counts, field("data_white"), field("data_dark"), request),
                request.angles(() -> group.find("theta")
                        .map(theta -> request.listed(theta, theta.numbers().all()))
                        .or(() -> Optional.of(halfTurn(counts.shape().height())))),
                GeometryOptions.ofDetector(pitch.orElse(null), pitch.isPresent() ? Units.LENGTH : null, null));
    }

    private Optional<Hyperstack> field(String name) {
        return group.find(name).filter(entry -> entry.array().isPresent()).map(this::images);
    }

    /** The order is theta:y:x, unless the axes attribute gives another. An array with two axes is one image. */
    private Hyperstack images(Entry entry) {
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
        return request.sinograms(array, axes);
    }

    private AngleSource halfTurn(int views) {
        request.progress()
                .warn("The file has no theta, so the views are spread evenly from 0 to 180 degrees. "
                        + "Give angles if they were not.");
        return new AngleSource("0:" + Numbers.text(180.0 / Math.max(1, views - 1)), AngleUnit.DEGREES);
    }
}
