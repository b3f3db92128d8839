package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.io.AngleSource;
import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import dyntomo.linalg.Vectors;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Detector;
import dyntomo.scan.GeometryOptions;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A Zeiss Xradia {@code .txrm}, with the conventions of the Core Imaging Library's reader. */
final class Zeiss {
    private static final int UNSIGNED_SHORTS = 5;
    private static final int FLOATS = 10;
    private static final int CONE = 1;
    private static final int PICTURES_A_GROUP = 100;

    /** The share by which distances, or exposures, may differ from view to view without a warning. */
    private static final double STEADY_DISTANCE = 1e-3;

    private static final double STEADY_EXPOSURE = 0.02;

    private final CompoundFile file;
    private final Request request;
    private final Notes notes = new Notes();
    private final int views;
    private final int bins;
    private final int rows;

    Zeiss(CompoundFile file, Request request) {
        this.file = file;
        this.request = request;
        if (file.size("ImageInfo/NoOfImages").isEmpty()) {
            throw refusal("is no Zeiss scan, as it lacks ImageInfo/NoOfImages. Give the .txrm file.");
        }
        if (integer("ImageInfo/AcquisitionMode").orElse(0) != 0) {
            throw refusal("holds a reconstructed volume or a single picture, and no scan. Give the .txrm file.");
        }
        views = count("ImageInfo/NoOfImages", Setup.MOST_VIEWS);
        bins = count("ImageInfo/ImageWidth", Detector.MOST_BINS);
        rows = count("ImageInfo/ImageHeight", Detector.MOST_BINS);
    }

    /** Whether a file claims to be one. If its first bytes say otherwise, it is damaged. */
    static boolean names(Path file) {
        return Folders.name(file).matches("(?is).*\\.txrm");
    }

    /** The scans of a folder, without the scanner's measurements of drift. */
    static List<Path> in(Path folder) {
        return Folders.list(folder, "(?is)(?!\\.|.*_drift\\.txrm).*\\.txrm").stream()
                .filter(Files::isRegularFile)
                .toList();
    }

    Recording read() {
        request.found().put("format", "zeiss");
        Stored stored = new Stored(
                views,
                view -> "ImageData" + (view / PICTURES_A_GROUP + 1) + "/Image" + (view + 1),
                type("ImageInfo/DataType"));
        Optional<Stored> flats = flats();
        Hyperstack pictures = planes(stored);
        Optional<double[]> right = perView("Alignment/X-Shifts");
        Optional<double[]> down = perView("Alignment/Y-Shifts");
        if (right.isPresent() && down.isPresent()) {
            pictures = new ShiftedPictures(pictures, flats.map(this::planes), right.get(), down.get());
        }
        notes.warnIf(
                varies(perView("ImageInfo/ExpTimes"), STEADY_EXPOSURE),
                "The views were not all exposed alike. This is not corrected: use Prepare Sinogram (dyntomo prepare) "
                        + "with mend=true, which takes off each view's level.");
        Recording recording = Recording.ofRows(
                        pictures(pictures, stored),
                        request.angles(() ->
                                Optional.of(new AngleSource(neededPerView("ImageInfo/Angles"), AngleUnit.DEGREES))),
                        geometry())
                .withFlip(Flip.UP_DOWN)
                .withCounts(new Counts(
                        new Counts.Field(flats.map(all -> pictures(planes(all), all))),
                        new Counts.Field(Optional.empty())));
        notes.warnings().forEach(request.progress()::warn);
        return recording.assuming(notes.assumed());
    }

    private GeometryOptions geometry() {
        double pixel = first("ImageInfo/PixelSize").orElse(0.0) / 1000;
        if (!(pixel > 0)) {
            throw lacks("ImageInfo/PixelSize");
        }
        double shift = first("AutoRecon/CenterShift").orElse(0.0);
        notes.assumeIf(shift != 0, "CenterShift moves the axis to higher bins.");
        double axis = (bins - 1) / 2.0 + shift;
        if (integer("ImageInfo/XrayGeometry").orElse(CONE) != CONE) {
            boolean reversed = request.options().flipOr(Flip.UP_DOWN).reversesBins();
            return Units.detector(
                            Optional.of(Units.tidy(pixel)),
                            Optional.empty(),
                            Units.tidy(reversed ? bins - 1 - axis : axis))
                    .withClockwise(true);
        }
        double[] before = Vectors.map(neededPerView("ImageInfo/StoRADistance"), Math::abs);
        double[] behind = Vectors.map(neededPerView("ImageInfo/DtoRADistance"), Math::abs);
        notes.warnOfPath(
                varies(Optional.of(before), STEADY_DISTANCE) || varies(Optional.of(behind), STEADY_DISTANCE),
                "A distance that changes between views");
        if (before[0] == 0) {
            throw lacks("ImageInfo/StoRADistance");
        }
        double sdd = before[0] + behind[0];
        return new StatedCone(before[0], sdd, StatedCone.Pixel.square(pixel * sdd / before[0]), axis, axis, 0, true)
                .keys(bins, Flip.UP_DOWN, request.options());
    }

    /** So many pictures in streams, with so many bytes a value. */
    private record Stored(int count, IntFunction<String> names, int bytes) {}

    private Optional<Stored> flats() {
        if (file.size("MultiReferenceData/Image1").isPresent()) {
            return Optional.of(new Stored(
                    count("MultiReferenceData/TotalRefImages", Setup.MOST_VIEWS),
                    flat -> "MultiReferenceData/Image" + (flat + 1),
                    type("MultiReferenceData/DataType")));
        }
        return file.size("ReferenceData/Image")
                .map(size -> new Stored(1, flat -> "ReferenceData/Image", type("ReferenceData/DataType")));
    }

    private Pictures pictures(Hyperstack planes, Stored stored) {
        long size = (long) stored.bytes * bins * rows;
        return Pictures.of(planes, Layout.PROJECTIONS)
                .withFault(IntStream.range(0, stored.count)
                        .mapToObj(stored.names)
                        .filter(name -> file.size(name).orElse(0) != size)
                        .findFirst()
                        .map(name -> String.valueOf(lacks(name).getMessage())));
    }

    private Hyperstack planes(Stored stored) {
        Shape shape = new Shape(bins, rows, stored.count, 1);
        return Hyperstack.of(shape, index -> {
            Memory.require(32.0 * shape.planeSize(), "the size of the pictures");
            String name = stored.names.apply(index);
            ByteBuffer bytes = file.bytes(name).orElseThrow(() -> lacks(name));
            float[] values = new float[shape.planeSize()];
            for (int pixel = 0; pixel < values.length; pixel++) {
                values[pixel] = stored.bytes == Float.BYTES ? bytes.getFloat() : bytes.getChar();
            }
            return values;
        });
    }

    /** The bytes of a value. */
    private int type(String name) {
        int type = integer(name).orElseThrow(() -> lacks(name));
        if (type != UNSIGNED_SHORTS && type != FLOATS) {
            throw refusal("has " + name + "=" + type + ", but only 16-bit integers (5) and floats (10) can be read. "
                    + "Export its pictures as TIFFs.");
        }
        return type == FLOATS ? Float.BYTES : Short.BYTES;
    }

    private Optional<Integer> integer(String name) {
        return file.bytes(name).filter(bytes -> bytes.limit() >= Integer.BYTES).map(ByteBuffer::getInt);
    }

    private int count(String name, int most) {
        return integer(name).filter(count -> count > 0 && count <= most).orElseThrow(() -> lacks(name));
    }

    private Optional<Double> first(String name) {
        return floats(name, 1).map(values -> values[0]);
    }

    private Optional<double[]> perView(String name) {
        return floats(name, views);
    }

    private double[] neededPerView(String name) {
        return perView(name).orElseThrow(() -> lacks(name));
    }

    /** The first so many values of a stream. A scan that was stopped early has more. */
    private Optional<double[]> floats(String name, int count) {
        return file.bytes(name).filter(ByteBuffer::hasRemaining).map(bytes -> {
            double[] values = IntStream.range(0, Math.min(count, bytes.limit() / Float.BYTES))
                    .mapToDouble(index -> Units.tidy(bytes.getFloat(Float.BYTES * index)))
                    .filter(Double::isFinite)
                    .toArray();
            if (values.length < count) {
                throw lacks(name);
            }
            return values;
        });
    }

    private static boolean varies(Optional<double[]> values, double share) {
        DoubleSummaryStatistics all =
                values.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
        return values.isPresent() && all.getMax() > (1 + share) * all.getMin();
    }

    private BadInputException lacks(String name) {
        return refusal("lacks a whole and sound " + name + ". Copy it from the scanner again.");
    }

    private BadInputException refusal(String finding) {
        return new BadInputException(InputFiles.describe(file.path()) + " " + finding);
    }
}
