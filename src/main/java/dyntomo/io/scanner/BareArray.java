package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Words;
import dyntomo.io.AngleSource;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.NumberArray;
import dyntomo.scan.Angles;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** An image or array that does not say what its axes are. The angles decide, unless the user does. */
record BareArray(NumberArray array, Axes shown, Optional<AngleSource> angles, Request request) {
    /** Every array of a group that could be a sinogram. */
    static Stream<Candidate> in(Entry group, boolean matlab) {
        return Contents.members(group).stream()
                .filter(member -> !Contents.isAngles(member)
                        && member.array().filter(array -> array.longAxes() >= 2).isPresent())
                .map(member -> of(group, member, matlab));
    }

    static Candidate of(Entry group, Entry member, boolean matlab) {
        return new Candidate(
                "array",
                member.path(),
                () -> member,
                request -> new BareArray(
                                member.numbers(),
                                Axes.asShown(member, matlab),
                                request.angles(
                                        () -> Contents.angles(Contents.members(group).stream(), count -> count > 1)
                                                .map(list -> request.listed(
                                                        list, list.numbers().all()))),
                                request)
                        .read());
    }

    static BareArray of(Hyperstack planes, Optional<AngleSource> angles, Request request) {
        return new BareArray(NumberArray.of(planes), Axes.OF_IMAGE, angles, request);
    }

    Recording read() {
        return read(layout());
    }

    Recording read(Layout layout) {
        request.found().put("layout", layout);
        Pictures views = Pictures.of(array, shown.as(layout, array));
        return layout.isPictures()
                ? Recording.ofRows(views, angles, GeometryOptions.NONE)
                : Recording.of(views, angles, GeometryOptions.NONE);
    }

    /** The user's layout, or else the one that fits the angles. */
    Layout layout() {
        return Objects.requireNonNullElseGet(
                request.options().layout(), () -> angles.map(this::choose).orElse(Layout.SINOGRAMS));
    }

    /** No angles can tell sideways pictures from upright ones. */
    private Layout choose(AngleSource source) {
        List<Layout> fitting = Stream.of(Layout.SINOGRAMS, Layout.PROJECTIONS, Layout.TRANSPOSED)
                .filter(layout -> fits(source, layout))
                .toList();
        if (fitting.size() > 1) {
            throw new BadInputException("The angles fit the " + shown.shape(array)
                    + " image in more than one way. Give "
                    + fitting.stream()
                            .map(layout -> "layout=" + Words.of(layout))
                            .collect(Collectors.joining(" or ")) + ".");
        }
        if (fitting.isEmpty() && source.isStepped() && shown.shape(array).planes() > 1) {
            request.progress()
                    .warn("The planes are taken as sinograms. If they are projections, give layout=projections.");
        }
        Layout layout = fitting.isEmpty() ? Layout.SINOGRAMS : fitting.get(0);
        if (layout != Layout.SINOGRAMS) {
            request.progress()
                    .warn("The angles fit only layout=" + Words.of(layout)
                            + ", so the image was reordered into sinograms.");
        }
        return layout;
    }

    /** Listed angles fit by their number. A start and a step fit any number, so they must make a half or whole turn. */
    boolean fits(AngleSource source, Layout layout) {
        Angles read;
        Shape shape;
        try {
            shape = shown.as(layout, array).shape(array);
            read = source.read(shape.height(), shape.steps(), Progress.NONE);
        } catch (BadInputException misfit) {
            return false;
        }
        if (layout != Layout.SINOGRAMS && (shape.height() == 1 || shape.width() == 1)) {
            return false;
        }
        if (!source.isStepped()) {
            // The rows of one projection share its angle.
            return !layout.isPictures() || read.rows() == 1 || shape.frames() > 1;
        }
        return isHalfOrWholeTurn(read.range(), read.range() / Math.max(1, shape.height() - 1));
    }

    /** Whether even steps over a range of degrees make such a turn, with its end or without. */
    static boolean isHalfOrWholeTurn(double range, double step) {
        return DoubleStream.of(180, 360).anyMatch(turn -> Math.abs(range + step / 2 - turn) <= 0.51 * step + 0.1);
    }
}
