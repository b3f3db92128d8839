package dyntomo.io.scanner;

import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.io.AngleSource;
import dyntomo.io.SliceSpacing;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Geometry;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.PerView;
import dyntomo.scan.Shape;
import dyntomo.scan.SystemMatrix;
import ij.measure.Calibration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a reader says of a file, before any pixel is read. {@link Importer} makes a scan of it, while the file is open.
 *
 * @param counts how the views become line integrals, if the format holds counts
 * @param geometry what the file states, for the pictures once they are flipped
 * @param levelRow if Z is known to be the detector row, where the source's plane meets it, in the file's order
 * @param calibration that of an image whose slices and frames stay what they are
 * @param assumed what the reader took to be so where the file or its format leaves a doubt, a sentence each
 * @param times when each view was taken, if the file says so
 */
record Recording(
        Pictures views,
        Optional<Counts> counts,
        Optional<AngleSource> angles,
        GeometryOptions geometry,
        OptionalDouble levelRow,
        Flip flip,
        Optional<Supplier<SystemMatrix>> matrix,
        Optional<Calibration> calibration,
        List<String> assumed,
        Optional<double[]> times) {

    /** Line integrals whose Z may be the sequence. */
    static Recording of(Pictures views, Optional<AngleSource> angles, GeometryOptions geometry) {
        return new Recording(
                views,
                Optional.empty(),
                angles,
                geometry,
                OptionalDouble.empty(),
                Flip.NEITHER,
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty());
    }

    /** Detector rows, with the source level with their middle. */
    static Recording ofRows(Pictures views, Optional<AngleSource> angles, GeometryOptions geometry) {
        return of(views, angles, geometry).withLevelRow((views.shape().slices() - 1) / 2.0);
    }

    Recording withCounts(Counts fields) {
        return new Recording(
                views, Optional.of(fields), angles, geometry, levelRow, flip, matrix, calibration, assumed, times);
    }

    Recording withLevelRow(double row) {
        return new Recording(
                views, counts, angles, geometry, OptionalDouble.of(row), flip, matrix, calibration, assumed, times);
    }

    Recording withFlip(Flip other) {
        return new Recording(views, counts, angles, geometry, levelRow, other, matrix, calibration, assumed, times);
    }

    Recording withMatrix(Supplier<SystemMatrix> own) {
        return new Recording(
                views, counts, angles, geometry, levelRow, flip, Optional.of(own), calibration, assumed, times);
    }

    Recording withCalibration(Calibration stated) {
        return new Recording(
                views, counts, angles, geometry, levelRow, flip, matrix, Optional.of(stated), assumed, times);
    }

    Recording assuming(List<String> sentences) {
        List<String> all = Stream.concat(assumed.stream(), sentences.stream()).toList();
        return new Recording(views, counts, angles, geometry, levelRow, flip, matrix, calibration, all, times);
    }

    /** Takes time stamps only if there is one for each view, and they rise. */
    Recording withTimes(Optional<double[]> stamps) {
        Optional<double[]> rising = stamps.filter(all -> views.shape().frames() == 1
                        && all.length == views.shape().height()
                        && all.length > 1)
                .filter(all -> IntStream.range(1, all.length)
                        .allMatch(view -> all[view] > all[view - 1] && Double.isFinite(all[view] - all[0])))
                .map(all -> Vectors.map(all, time -> Numbers.rounded(time - all[0], 12)));
        return new Recording(views, counts, angles, geometry, levelRow, flip, matrix, calibration, assumed, rising);
    }

    /** Whether Z is known to be the detector's row, and not the sequence. */
    boolean hasRows(GeometryOptions given) {
        return levelRow.isPresent() || given.orElse(geometry).beam() == Beam.Kind.CONE;
    }

    /** The angles, fitted to the numbers of views and frames. */
    Optional<Angles> readAngles(GeometryOptions given, Progress progress) {
        Shape shape = views.shape();
        return angles.map(
                source -> source.read(shape.height(), hasRows(given) ? shape.frames() : shape.steps(), progress));
    }

    /** What the user wants kept of the pictures. */
    Cut cut(ImportOptions options) {
        Shape shape = views.shape();
        return Cut.of(
                options.reduction(), shape, hasRows(options.geometry()) || shape.frames() > 1, options.flipOr(flip));
    }

    /** The distance between slices that an image's calibration states. */
    Optional<Double> spacing(Geometry resolved) {
        return calibration.flatMap(stated ->
                SliceSpacing.stated(stated, resolved.unit(), resolved.detector().pitch()));
    }

    /** The geometry with the user's keys over the file's. Another pitch keeps the shape of the detector's pixels. */
    Geometry resolve(ImportOptions options, Angles read) {
        GeometryOptions given = options.geometry();
        GeometryOptions stated = geometry;
        if (given.pitch() != null && stated.pitch() != null && stated.rowPitch() != null) {
            stated = stated.withRowPitch(Units.tidy(stated.rowPitch() * given.pitch() / stated.pitch()));
        }
        Geometry resolved = given.orElse(stated).resolve(views.shape().width(), read);
        Alignment alignment = resolved.alignment();
        if (alignment.levelRow() == null && levelRow.isPresent() && (resolved.isCone() || alignment.roll() != 0)) {
            double row = levelRow.getAsDouble();
            row = options.flipOr(flip).reversesRows() ? views.shape().slices() - 1 - row : row;
            alignment = new Alignment(alignment.roll(), Numbers.rounded(row, 8), null);
        }
        return resolved.withAlignment(alignment)
                .withTimes(times.map(all -> new PerView(new double[][] {all}))
                        .filter(all -> read.rows() == 1 && all.fits(read, 1))
                        .orElse(null));
    }
}
