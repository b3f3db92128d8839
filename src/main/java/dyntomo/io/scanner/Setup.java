package dyntomo.io.scanner;

import dyntomo.io.AngleSource;
import dyntomo.scan.AngleUnit;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * What a laboratory scanner's settings say of a scan.
 *
 * @param levelRow where level rays hit, in the order of the files' rows
 * @param angles in degrees
 * @param white the counts of a ray that meets nothing, where the scanner has applied the flats and darks
 */
record Setup(
        PictureSeries views,
        PictureSeries.Size size,
        StatedCone cone,
        double levelRow,
        Flip flip,
        double[] angles,
        Optional<double[]> times,
        OptionalDouble white,
        PictureSeries.Fields fields) {

    /** The most views that settings may claim. */
    static final int MOST_VIEWS = 1_000_000;

    /** Unflipped pictures, to which the scanner has applied the flats and darks. */
    Setup(PictureSeries views, PictureSeries.Size size, StatedCone cone, double level, double[] angles, double white) {
        this(
                views,
                size,
                cone,
                level,
                Flip.NEITHER,
                angles,
                Optional.empty(),
                OptionalDouble.of(white),
                PictureSeries.Fields.NONE);
    }

    static double[] evenAngles(double first, double step, int views) {
        return IntStream.range(0, views)
                .mapToDouble(view -> first + view * step)
                .toArray();
    }

    /** Whether other settings give the same scan. */
    boolean isLike(Setup other) {
        return views.equals(other.views)
                && cone.equals(other.cone)
                && levelRow == other.levelRow
                && Arrays.equals(angles, other.angles);
    }

    Recording recording(Request request) {
        Layout layout = request.options().layout() == Layout.SIDEWAYS ? Layout.SIDEWAYS : Layout.PROJECTIONS;
        request.found().put("layout", layout);
        request.list("view_files", views.present());
        request.list("flat_files", fields.flats());
        request.list("dark_files", fields.darks());
        return Recording.of(
                        views.pictures(size, layout, request.progress()),
                        request.angles(() -> Optional.of(new AngleSource(angles, AngleUnit.DEGREES))),
                        cone.keys(size.bins(), flip, request.options()))
                .withLevelRow(levelRow)
                .withFlip(flip)
                .withTimes(times)
                .withCounts(new Counts(
                        new Counts.Field(Pages.pictures(fields.flats(), layout, request.progress()), white),
                        new Counts.Field(Pages.pictures(fields.darks(), layout, request.progress()))));
    }
}
