package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Spool;
import dyntomo.io.AngleSource;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.io.TiffFolder;
import dyntomo.io.Tiffs;
import dyntomo.io.tree.Entry;
import dyntomo.io.tree.FileKind;
import dyntomo.io.tree.NumberArray;
import dyntomo.io.tree.TreeFile;
import dyntomo.scan.Angles;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** Turns a file, a folder or an image into a scan. The user's keys win over what the file says. */
public final class Importer {
    private final ImportOptions options;
    private final Report found;
    private final Progress progress;
    private final boolean needsAngles;

    /** The report takes what is found and chosen. */
    public Importer(ImportOptions options, Report found, Progress progress) {
        this(options, found, progress, true);
    }

    private Importer(ImportOptions options, Report found, Progress progress, boolean needsAngles) {
        this.needsAngles = needsAngles;
        this.options = options;
        this.found = found;
        this.progress = progress;
    }

    /** Whether a path is a folder, or an HDF5 or MATLAB file. */
    public static boolean isNeededFor(Path path) {
        return FileKind.of(path) != FileKind.OTHER;
    }

    /** What a file holds, with no options. It is a scan if the file has the angles, and otherwise a plain image. */
    public static ImagePlus image(String title, Path path, Progress progress) {
        Imported imported = new Importer(ImportOptions.NONE, new Report(), progress, false).read(path);
        return imported.scan()
                .map(scan -> StoredGeometry.image(title, scan))
                .orElseGet(() -> Images.of(title, imported.sinograms()));
    }

    public Scan scan(Path path) {
        return read(path).scan().orElseThrow();
    }

    public Scan scan(ImagePlus image) {
        return read(image).scan().orElseThrow();
    }

    private Imported read(Path path) {
        FileKind kind = FileKind.of(path);
        if (kind == FileKind.OTHER) {
            return read(Tiffs.open(path));
        }
        if (kind == FileKind.FOLDER) {
            return planes("folder", TiffFolder.planes(path, progress));
        }
        try (TreeFile file = TreeFile.open(path)) {
            Entry root = file.root();
            Candidate scan = new Contents(root, kind != FileKind.HDF5, progress).choose(options.dataset());
            found.put("format", scan.format());
            found.put("dataset", Request.printable(scan.name()));
            Recording recording = scan.reader().apply(new Request(options, Optional.of(root), found, progress));
            if (options.layout() != null && !found.entries().containsKey("layout")) {
                throw new BadInputException("This file says what its axes are. Leave layout out.");
            }
            return finish(recording);
        }
    }

    private Imported read(ImagePlus image) {
        if (StoredGeometry.read(image).isEmpty()
                || (options.layout() != null && options.layout() != Layout.SINOGRAMS)) {
            return planes("image", Images.planes(image));
        }
        Scan scan = StoredGeometry.scan(image);
        Angles stored = scan.geometry().angles();
        return finish(new Recording(
                scan.sinograms(),
                imageRequest("scan").angles(() -> Optional.of(new AngleSource(stored))),
                GeometryOptions.of(scan.geometry()),
                OptionalDouble.empty(),
                Optional.ofNullable(scan.matrix())));
    }

    private Imported planes(String format, Hyperstack planes) {
        Request request = imageRequest(format);
        return finish(
                new BareArray(NumberArray.of(planes), new Axes(3, 2, 1, 0), request.angles(Optional::empty), request)
                        .read());
    }

    private Request imageRequest(String format) {
        if (options.dataset() != null) {
            throw new BadInputException("dataset names an array in an HDF5 or MATLAB file. Leave it out for an image.");
        }
        found.put("format", format);
        return new Request(options, Optional.empty(), found, progress);
    }

    /** Checks the geometry before the long part, which is to read the values. */
    private Imported finish(Recording recording) {
        Hyperstack whole = recording.sinograms();
        if (recording.angles().isEmpty()) {
            if (needsAngles) {
                throw new BadInputException("The " + whole.shape()
                        + " image comes with no angles. Give a text file, or start:step as in angles=0:0.5.");
            }
            return new Imported(copy(whole), Optional.empty());
        }
        Shape shape = whole.shape();
        boolean detectorRows = recording.centralRow().isPresent();
        Angles angles =
                recording.angles().get().read(shape.height(), detectorRows ? shape.frames() : shape.steps(), progress);
        Geometry geometry = options.geometry().orElse(recording.geometry()).resolve(shape.width(), angles);
        Hyperstack kept = detectorRows || options.centralRows() != null
                ? centralRows(whole, recording.centralRow().orElse((shape.slices() - 1) / 2.0), geometry)
                : whole;
        Scan scan = new Scan(copy(kept), geometry, recording.matrix().orElse(null));
        scan.requireAngleForEachView();
        scan.warnOfSlices(progress);
        return new Imported(scan.sinograms(), Optional.of(scan));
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
    private Hyperstack copy(Hyperstack source) {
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
            spool.append(plane);
        }
        found.put("missing", missing);
        if (missing > 0) {
            progress.warn(missing + " of " + (long) shape.planeSize() * shape.planes()
                    + " values are not finite, or are counts at or below the dark level. "
                    + "They are left out as missing.");
        }
        return Hyperstack.of(shape, spool::plane);
    }
}
