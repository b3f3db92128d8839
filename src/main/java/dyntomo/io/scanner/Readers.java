package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.io.AngleSource;
import dyntomo.io.Images;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.io.tree.FileKind;
import dyntomo.io.tree.NumberArray;
import dyntomo.io.tree.TreeFile;
import dyntomo.scan.Geometry;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Finds the reader for a file, a folder or an image. */
final class Readers {
    private Readers() {}

    /** Hands over what a path holds, for as long as it is open. */
    static <T> T read(Path path, Request request, Function<Recording, T> use) {
        FileKind kind = FileKind.of(path);
        ImportOptions options = request.options();
        if (kind == FileKind.FOLDER) {
            requireNoDataset(options);
            request.found().put("format", "folder");
            return use.apply(new PictureFolder(path, request).read());
        }
        requireNoFolderKeys(options);
        if (kind == FileKind.OTHER) {
            PictureFile file = PictureFile.open(path);
            file.warnings().forEach(request.progress()::warn);
            return use.apply(image(
                    file.planes(),
                    StoredGeometry.read(String.valueOf(path.getFileName()), file.properties()),
                    file::image,
                    file.calibration(),
                    request));
        }
        try (TreeFile file = TreeFile.open(path)) {
            Candidate scan =
                    new Contents(file.root(), kind != FileKind.HDF5, request.progress()).choose(options.dataset());
            request.found().put("format", scan.format());
            request.found().put("dataset", Request.printable(scan.name()));
            Recording recording = scan.reader().apply(request.within(file.root()));
            if (options.layout() != null && !request.found().entries().containsKey("layout")) {
                throw new BadInputException("This file says what its axes are. Leave layout out.");
            }
            return use.apply(recording);
        }
    }

    static Recording read(ImagePlus image, Request request) {
        requireNoFolderKeys(request.options());
        return image(Images.planes(image), StoredGeometry.read(image), () -> image, image.getCalibration(), request);
    }

    private static Recording image(
            Hyperstack planes,
            Optional<Geometry> stored,
            Supplier<ImagePlus> image,
            Calibration calibration,
            Request request) {
        requireNoDataset(request.options());
        Layout layout = request.options().layout();
        if (stored.isEmpty() || (layout != null && layout != Layout.SINOGRAMS)) {
            request.found().put("format", "image");
            Recording bare = BareArray.of(planes, request.angles(Optional::empty), request)
                    .read();
            return bare.levelRow().isPresent() ? bare : bare.withCalibration(calibration);
        }
        request.found().put("format", "scan");
        stored.get().requireFits(planes.shape());
        Recording scan = Recording.of(
                        Pictures.of(NumberArray.of(planes), Axes.OF_IMAGE),
                        request.angles(
                                () -> Optional.of(new AngleSource(stored.get().angles()))),
                        GeometryOptions.of(stored.get()))
                .withCalibration(calibration);
        return request.purpose() == Request.Purpose.DESCRIPTION
                ? scan
                : StoredGeometry.matrix(image.get())
                        .map(matrix -> scan.withMatrix(() -> matrix))
                        .orElse(scan);
    }

    private static void requireNoDataset(ImportOptions options) {
        if (options.dataset() != null) {
            throw new BadInputException("dataset names an array in an HDF5 or MATLAB file. Leave it out for an image.");
        }
    }

    private static void requireNoFolderKeys(ImportOptions options) {
        if (options.join() != null || options.orderBy() != null) {
            throw new BadInputException("join and order_by are about the files of a folder. Leave them out.");
        }
    }
}
