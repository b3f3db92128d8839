package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Spool;
import dyntomo.io.Images;
import dyntomo.io.SliceSpacing;
import dyntomo.io.tree.FileKind;
import dyntomo.prepare.AxisFinder;
import dyntomo.scan.Angles;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** The one path from what a reader says of a file to a scan. The user's keys win over the file. */
public final class Importer {
    private final Request request;
    private final ImportOptions options;
    private final Report found;
    private final Progress progress;

    /** The report takes what is found and chosen. */
    public Importer(ImportOptions options, Report found, Progress progress) {
        this(new Request(options, Request.Purpose.SCAN, Optional.empty(), found, progress));
    }

    private Importer(Request request) {
        this.request = request;
        options = request.options();
        found = request.found();
        progress = request.progress();
    }

    /** Whether a path is a folder, or an HDF5 or MATLAB file. */
    public static boolean isNeededFor(Path path) {
        return FileKind.of(path) != FileKind.OTHER;
    }

    /** What a file holds, with no options. It is a scan if the file has the angles, and otherwise a plain image. */
    public static ImagePlus image(String title, Path path, Progress progress) {
        Importer importer = new Importer(
                new Request(ImportOptions.NONE, Request.Purpose.IMAGE, Optional.empty(), new Report(), progress));
        return Readers.read(
                path,
                importer.request,
                recording -> recording.angles().isPresent()
                        ? importer.scan(title, recording)
                        : Images.of(
                                title, importer.copy(importer.values(recording).planes(), recording.flip())));
    }

    /** The image of the scan that a file or folder holds. */
    public ImagePlus scan(String title, Path path) {
        return Readers.read(path, request, recording -> scan(title, recording));
    }

    public ImagePlus scan(String title, ImagePlus image) {
        return scan(title, Readers.read(image, request));
    }

    private ImagePlus scan(String title, Recording recording) {
        Scan scan = scan(recording);
        ImagePlus image = SliceSpacing.scanWith(
                recording.spacing(scan.geometry()),
                title,
                scan,
                options.geometry().rowPitch() != null);
        recording.calibration().ifPresent(stated -> {
            image.getCalibration().frameInterval = stated.frameInterval;
            image.getCalibration().setTimeUnit(stated.getTimeUnit());
        });
        return image;
    }

    /** Checks the geometry before the long part, which is to read the values. */
    private Scan scan(Recording recording) {
        requireReadable(recording);
        Shape shape = recording.views().shape();
        Angles angles = recording
                .readAngles(progress)
                .orElseThrow(() -> new BadInputException("The " + shape
                        + " image comes with no angles. Give a text file, or start:step as in angles=0:0.5."));
        Geometry geometry = recording.resolve(options.geometry(), angles);
        Flip flip = Objects.requireNonNullElse(options.flip(), recording.flip());
        if (flip != Flip.NEITHER
                && (recording.matrix().isPresent()
                        || (flip.reversesRows() && shape.frames() == 1 && angles.rows() > 1))) {
            throw new BadInputException(
                    "flip would part this scan's values from their angles or their system matrix. " + "Leave it out.");
        }
        Inspection.addReading(recording, flip, found);
        LineIntegrals.Values read = values(recording);
        Hyperstack values = read.planes();
        if (recording.levelRow().isPresent() || options.centralRows() != null) {
            values = centralRows(values, recording.levelRow().orElse((shape.slices() - 1) / 2.0), geometry);
        }
        Scan scan = new Scan(
                        copy(values, flip),
                        geometry,
                        recording.matrix().map(Supplier::get).orElse(null))
                .withOpenBeam(read.openBeam());
        scan.requireAngleForEachView();
        if (recording.levelRow().isEmpty()) {
            scan.warnOfSlices(progress);
        } else if (options.geometry().axis() == null) {
            // An instrument seldom knows its axis, and nothing later would say so.
            AxisFinder.warnIfOff(scan, progress);
        }
        return scan;
    }

    private static void requireReadable(Recording recording) {
        Inspection.faults(recording).findFirst().ifPresent(fault -> {
            throw new BadInputException(fault);
        });
    }

    private LineIntegrals.Values values(Recording recording) {
        requireReadable(recording);
        Pictures views = recording.views();
        if (recording.counts().isEmpty()) {
            return new LineIntegrals.Values(views.sinograms(progress), null);
        }
        Counts counts = FieldScreening.of(recording.counts().get(), views, progress.part(0, 0));
        counts.addTo(found);
        if (counts.flat().isAbsent()) {
            progress.warn("There are no flats, so no logarithm was taken. If the values are counts, "
                    + "use Prepare Sinogram (dyntomo prepare) next.");
        }
        return LineIntegrals.of(views, counts, progress);
    }

    /** Of a cone beam, keeps the rows whose rays stray by at most half a row from their plane in the field of view. */
    private Hyperstack centralRows(Hyperstack whole, double centre, Geometry geometry) {
        Shape shape = whole.shape();
        int level = geometry.beam() instanceof FanBeam fan
                ? (int) Math.max(1, 2 * fan.sourceToAxis() / geometry.fieldOfView())
                : shape.slices();
        int rows = Math.min(shape.slices(), Objects.requireNonNullElse(options.centralRows(), level));
        int first = Numbers.clamp((int) Math.round(centre - (rows - 1) / 2.0), 0, shape.slices() - rows);
        if (geometry.beam() instanceof FanBeam && shape.slices() > 1) {
            found.put("central_rows", rows);
            progress.warn("This is a cone beam. Its central rows, " + (first + 1) + " to " + (first + rows) + " of "
                    + shape.slices() + ", are each taken as a fan beam. Give central_rows for more or fewer.");
        }
        return Hyperstack.of(
                new Shape(shape.width(), shape.height(), rows, shape.frames()),
                index -> whole.plane(index / rows * shape.slices() + first + index % rows));
    }

    /** Reads every plane into a temporary file, so that the source can be closed and the heap stays free. */
    private Hyperstack copy(Hyperstack source, Flip flip) {
        Shape shape = source.shape();
        Spool.requireRoom(shape.bytes());
        Spool spool = new Spool(shape.planeSize());
        long missing = 0;
        for (int index = 0; index < shape.planes(); index++) {
            float[] plane = source.plane(index);
            progress.update("Reading", (double) index / shape.planes());
            for (float value : plane) {
                missing += Float.isFinite(value) ? 0 : 1;
            }
            spool.set(flip.place(index, shape), flip.applyTo(plane, shape.width()));
        }
        long all = (long) shape.planeSize() * shape.planes();
        if (missing == all) {
            throw new BadInputException("Every value is NaN or infinite, or a count at or below the dark level. "
                    + "Check the input, and its flats and darks.");
        }
        found.put("missing", missing);
        if (missing > 0) {
            progress.warn(missing + " of " + all + " values are not finite, or are counts at or below the dark level. "
                    + "They are left out as missing.");
        }
        return Hyperstack.of(shape, spool::plane);
    }
}
