package dyntomo.io.scanner;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import ij.process.ShortProcessor;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A made-up scan of {@link Balls#LOPSIDED} by each maker's scanner: the settings, and the geometry that they mean.
 *
 * @param pictures the format of a picture's name
 * @param first the number of the first picture
 */
public record Laboratory(String name, String settings, String pictures, int first, int white, Geometry geometry) {
    static final int BINS = 48;
    static final int ROWS = 44;
    static final int VIEWS = 60;

    private static final int DARK = 900;

    /** Writes one of them into a folder. */
    public static void writeExample(Path folder) throws IOException {
        nikon().write(folder);
    }

    static Laboratory of(Maker maker) {
        return switch (maker) {
            case NIKON -> nikon();
            case SKYSCAN -> skyScan();
            case PHOENIX -> phoenix();
            case TESCAN -> tescan();
        };
    }

    private static Laboratory nikon() {
        String settings = """
                [XTekCT]
                Name=Kugeln für Zoé
                InputSeparator=_
                InputFolderName=
                VoxelSizeX=0.3
                OffsetX=4.0
                SrcToObject=80.0
                SrcToDetector=160.0
                DetectorPixelsX=48
                DetectorPixelSizeX=1.5
                DetectorPixelsY=44
                DetectorPixelSizeY=1.6
                RegionPixelsX=20
                Units=mm
                Projections=60
                InitialAngle=40.5
                AngularStep=6.05
                WhiteLevel=58000
                VirtualDetectorPixelSizeX=9.0
                ObjectOffsetX=-1.5
                ObjectTilt=0.0
                ObjectRoll=2.5
                [CTPro]
                AngleFile_Use=False
                """;
        Geometry geometry = cone(25.5, 21.5, 2.5, -139.5, 6.05, false).withRowPitch(1.6);
        return new Laboratory("balls.xtekct", settings, "Kugeln für Zoé_%04d.tif", 1, 58_000, geometry);
    }

    private static Laboratory skyScan() {
        String settings = """
                [System]
                Scanner=SkyScan1275
                Camera Pixel Size (um)=760.0
                [Acquisition]
                Filename Prefix=balls 7
                Number Of Files=   60
                Number Of Rows=   44
                Number Of Columns=   48
                Camera binning=2x2
                Optical Axis (line)=   24
                Camera to Source (mm)=160.000
                Object to Source (mm)=80.000
                Image Pixel Size (um)=750.00
                Depth (bits)=16
                Reference Intensity=51000
                Rotation Step (deg)=3.800
                Use 360 Rotation=NO
                Flat Field Correction=ON
                Rotation Direction=CW
                Scanning Trajectory=ROUND
                Number of connected scans=1
                [Reconstruction]
                Postalignment=-1.50
                Pixel Size (um)=1500.0
                [File name convention]
                Filename Prefix=balls 7_rec
                """;
        return new Laboratory("balls 7.log", settings, "balls 7%08d.tif", 0, 51_000, cone(22, 19, 0, 0, 3.8, true));
    }

    private static Laboratory phoenix() {
        String settings = """
                [General]
                SystemName=made-up µCT
                [CalibValue]
                NumberImages=18
                [Geometry]
                FDD=160.0
                FOD=80.0
                VoxelSizeX=0.75
                VoxelSizeY=0.75
                CalibValue=2.25
                cx=23.5
                cy=22.5
                DetectorRot=-2.0
                Tilt=0.0
                [CT]
                NumberImages=60
                RotationSector=360.0
                [Image]
                DimX=48
                DimY=44
                FreeRay=14000
                [Detector]
                PixelsizeX=0.375
                """;
        return new Laboratory("run_41.pca", settings, "run_41%05d.tif", 1, 14_000, cone(25.75, 22.5, -2, 0, 6, false));
    }

    private static Laboratory tescan() {
        String settings = """
                [Camera settings]
                Unbinned pixelsize (mm) = 0.750000
                Columns = 48
                Rows = 44
                [Acquisition settings]
                Vertical mode = "Cone beam"
                File base name = "scan_"
                projs_per_360 = 60
                CT start angle = 20.000000
                total projections = 60
                mag_obj = 55.000000
                [CT-parameters IN]
                Last angle = "380.000000"
                SOD = "80.000000"
                SDD = "160.000000"
                COR = "22.250000"
                VC = "23.500000"
                HC = "22.400000"
                Direction = "0.000000"
                Pixel size = "1.500000"
                Tilt = "1.500000"
                """;
        Geometry geometry = cone(21.75, 23, 1.5, 20, 6, false);
        return new Laboratory("data settings XRE.txt", settings, "scan_%06d.tif", 0, 30_000, geometry);
    }

    static Geometry cone(double axis, double level, double roll, double start, double step, boolean clockwise) {
        return new Geometry(
                        new FanBeam(80, 160).withCone(true),
                        new Detector(BINS, 1.5, axis, false),
                        new Angles(IntStream.range(0, VIEWS)
                                .mapToDouble(view -> start + view * step)
                                .toArray()),
                        clockwise,
                        "mm")
                .withAlignment(new Alignment(roll, level, null));
    }

    /** The same pictures under settings with other lines. */
    Laboratory edited(String... oldAndNew) {
        String text = settings;
        for (int pair = 0; pair < oldAndNew.length; pair += 2) {
            if (!text.contains(oldAndNew[pair])) {
                throw new IllegalArgumentException(oldAndNew[pair]);
            }
            text = text.replace(oldAndNew[pair], oldAndNew[pair + 1]);
        }
        return new Laboratory(name, text, pictures, first, white, geometry);
    }

    Laboratory seenBy(Geometry other) {
        return new Laboratory(name, settings, pictures, first, white, other);
    }

    Scan exact() {
        return Balls.LOPSIDED.scan(geometry, ROWS, 1, 0);
    }

    Path picture(Path folder, int view) {
        return folder.resolve(String.format(Locale.ROOT, pictures, first + view));
    }

    /** Writes the settings alone, as Windows would, and returns their file. */
    Path writeSettings(Path folder) throws IOException {
        return Files.writeString(
                Files.createDirectories(folder).resolve(name),
                settings.replace("\n", "\r\n"),
                StandardCharsets.ISO_8859_1);
    }

    /** Writes the settings and the pictures, with one more that repeats the first, and returns the settings' file. */
    Path write(Path folder) throws IOException {
        Path file = writeSettings(folder);
        Scan scan = exact();
        boolean raw = name.endsWith(".txt");
        boolean reversed = name.endsWith(".xtekct");
        IntBinaryOperator beam = (bin, row) -> raw ? white + 2000 * ((bin + 2 * row) % 3 - 1) : white;
        for (int view = 0; view <= VIEWS; view++) {
            int start = view % VIEWS * BINS;
            save(picture(folder, view), (bin, row) -> {
                float integral = scan.sinograms().plane(row)[start + (reversed ? BINS - 1 - bin : bin)];
                return (int) Math.round(beam.applyAsInt(bin, row) * Math.exp(-integral)) + (raw ? DARK : 0);
            });
        }
        if (raw) {
            save(folder.resolve("io000000.tif"), (bin, row) -> beam.applyAsInt(bin, row) + DARK);
            save(folder.resolve("di000000.tif"), (bin, row) -> DARK);
        } else {
            save(folder.resolve(name.replaceFirst("\\.\\w+$", "_bright_100kV.tif")), (bin, row) -> 7);
        }
        return file;
    }

    static void save(Path file, IntBinaryOperator counts) {
        ShortProcessor picture = new ShortProcessor(BINS, ROWS);
        for (int pixel = 0; pixel < BINS * ROWS; pixel++) {
            picture.set(pixel, counts.applyAsInt(pixel % BINS, pixel / BINS));
        }
        Fixtures.save(new ImagePlus("view", picture), file);
    }

    /** A table with a line for each view and one more, whose format takes its number, its angle and its time. */
    static String log(String header, String line, double[] angles) {
        return IntStream.rangeClosed(0, VIEWS)
                .mapToObj(view -> String.format(Locale.ROOT, line, view + 1, angles[view % VIEWS], 3 + 0.5 * view))
                .collect(Collectors.joining("\r\n", header + "\r\n", "\r\n"));
    }
}
