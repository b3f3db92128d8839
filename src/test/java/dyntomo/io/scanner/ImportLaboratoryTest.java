package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.io.Images;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ImportLaboratoryTest {
    private static final String NIKON_HEADER = "Projections\tFrames\r\n60\t1\r\nProjection\tAngle(deg)\tTime(s)";
    private static final String PHOENIX_HEADER = "[Info]\r\nNumImages=60\r\n[Data]\r\n;ImgNr\tYS\t\tRS\t\tXD";

    private final Samples samples;
    private final Path folder;

    ImportLaboratoryTest(@TempDir Path work) {
        samples = new Samples(work);
        folder = work.resolve("scan [1]");
    }

    @ParameterizedTest
    @EnumSource
    void aFolderBecomesItsScanAndItsVolume(Maker maker) throws IOException {
        Laboratory made = Laboratory.of(maker);
        Path file = made.write(folder);
        Scan scan = samples.imported(folder).assertQuiet().scan();
        Samples.assertSameScan(made.exact(), scan, 2e-4);
        assertEquals(made.white(), scan.openBeam());
        samples.assertLopsided(file, maker == Maker.SKYSCAN ? 0.11 : 0.065);
    }

    @ParameterizedTest
    @EnumSource
    void settingsMeanTheSameHoweverTheyAreSaved(Maker maker) throws IOException {
        Laboratory made = Laboratory.of(maker);
        Path file = made.write(folder);
        Map<String, String> expected = samples.inspected(file).printed();
        String text = made.settings();
        Map<String, Charset> copies = Map.of(
                text,
                StandardCharsets.UTF_8,
                "\uFEFF" + text.replace("\n", "\r").strip(),
                StandardCharsets.UTF_8,
                text.toUpperCase(Locale.ROOT),
                StandardCharsets.UTF_16,
                text.replaceAll("(?<=[0-9])\\.", ",").replace("=", " =\t"),
                StandardCharsets.UTF_16LE,
                "\uFEFF" + text.toLowerCase(Locale.ROOT).replace("(um)", "(µm)"),
                StandardCharsets.UTF_16LE);
        for (Map.Entry<String, Charset> copy : copies.entrySet()) {
            Files.writeString(file, copy.getKey(), copy.getValue());
            Fixtures.Outcome outcome = samples.inspected(folder);
            assertEquals(expected, outcome.printed(), copy.getKey());
            assertEquals("", outcome.messages());
        }
        try (Stream<Path> files = Files.list(folder)) {
            for (Path each : files.toList()) {
                String name = each.getFileName().toString();
                Files.move(each, each.resolveSibling(name.toUpperCase(Locale.ROOT)));
            }
        }
        Samples.assertSameScan(
                made.exact(), samples.imported(folder).assertQuiet().scan(), 2e-4);
    }

    @ParameterizedTest
    @CsvSource({
        "NIKON, ObjectTilt=0.0, ObjectTilt=0.4, leans along the beam",
        "NIKON, AngleFile_Use=False, AngleFile_Use=True, there is none",
        "SKYSCAN, scans=1, scans=3, oversize",
        "SKYSCAN, Use 360 Rotation=NO, Camera Offset=ON, widened",
        "SKYSCAN, ROUND, SPIRAL, not one circle",
        "SKYSCAN, Correction=ON, Correction=OFF, no flat field",
        "PHOENIX, Tilt=0.0, Tilt=-3, leans along the beam",
        "TESCAN, Cone beam, Helical, not one circle",
        "TESCAN, mag_obj = 55.000000, nr of sections = 2, not one circle"
    })
    void whatIsNotModelledGetsAWarning(Maker maker, String line, String other, String warning) throws IOException {
        Laboratory made = Laboratory.of(maker);
        assertFalse(samples.inspected(made.writeSettings(folder)).messages().contains(warning));
        String said = samples.inspected(made.edited(line, other).writeSettings(folder))
                .messages();
        assertTrue(said.contains(warning), said);
    }

    @ParameterizedTest
    @CsvSource({
        "NIKON, SrcToObject=80.0, SrcToObject=, lacks SrcToObject in [XTekCT]",
        "NIKON, Projections=60, Projections=2000000000, a whole number from 1 to",
        "NIKON, Units=mm, Units=ell, a unit of length",
        "SKYSCAN, (um)=750.00, (um)=7x0, which should be a number",
        "PHOENIX, FOD=80.0, FOD=-80, a number above 0",
        "TESCAN, [CT-parameters IN], '', lacks COR",
        "TESCAN, Rows = 44, Rows = 44.5, a whole number"
    })
    void settingsThatMakeNoSenseAreRefused(Maker maker, String line, String other, String cause) throws IOException {
        samples.assertRefused(cause, Laboratory.of(maker).edited(line, other).writeSettings(folder));
    }

    @Test
    void settingsThatAreEmptyOrHugeAreRefused() throws IOException {
        Path file = Files.createFile(Files.createDirectory(folder).resolve("a.xtekct"));
        samples.assertRefused("cut short", folder);
        samples.assertRefused("cut short", Files.createFile(folder.resolve("a.log")));
        try (RandomAccessFile huge = new RandomAccessFile(file.toFile(), "rw")) {
            huge.setLength(5 << 20);
        }
        samples.assertRefused("past the limit of 4 MB", file);
    }

    @Test
    void missingPicturesStopAnImportButNoInspection() throws IOException {
        Laboratory made = Laboratory.of(Maker.PHOENIX);
        Path file = made.write(folder);
        samples.assertRefused(
                "48 x 44 pixels, but the settings say 96 x 44",
                made.edited("DimX=48", "DimX=96").writeSettings(folder));
        made.writeSettings(folder);
        Files.delete(made.picture(folder, 7));
        samples.assertRefused("lacks 1 of the 60 pictures: number 8.", file);
        Fixtures.Outcome outcome = samples.inspected(folder);
        assertEquals(60, outcome.number("views"));
        assertTrue(outcome.messages().contains("lacks 1 of the 60"), outcome.messages());
        Fixtures.Outcome over = Fixtures.attempt("import", "input=" + file, "output=" + made.picture(folder, 3));
        assertTrue(over.messages().contains("would overwrite an input"), over.messages());
    }

    @Test
    void thePicturesShowAWrongAxisSenseOrWhite() throws IOException {
        Laboratory made = Laboratory.of(Maker.PHOENIX);
        made.write(folder);
        made.edited("CalibValue=2.25", "CalibValue=-2.25").writeSettings(folder);
        // The axis to give counts in the whole pictures, whatever is cut.
        String said = samples.imported(folder, "first_bin=3").messages();
        assertEquals(25.75, Double.parseDouble(said.replaceAll("(?s).*axis=([0-9]+[.][0-9]+).*", "$1")), 0.4, said);
        made.edited("Sector=360", "Sector=-360").writeSettings(folder);
        samples.imported(folder).assertSaid("other sense of rotation");
        made.edited("FreeRay=14000", "FreeRay=14,000").writeSettings(folder);
        samples.imported(folder).assertSaid("open beam has only 14,");
    }

    @Test
    void nikonsLogGivesTimesAndOnRequestAngles() throws IOException {
        Laboratory made = Laboratory.of(Maker.NIKON);
        made.write(folder);
        double[] even = made.geometry().angles().ofFrame(0);
        Path log = folder.resolve("_CTdata.txt");
        Files.writeString(log, Laboratory.log(NIKON_HEADER, "%d\t%08.4f\t%.2f", Vectors.map(even, at -> at + 139.5)));
        assertArrayEquals(
                Setup.evenAngles(0, 0.5, Laboratory.VIEWS),
                samples.imported(log).assertQuiet().scan().geometry().times().ofFrame(0));

        double[] uneven = even.clone();
        uneven[9] += 8;
        Files.writeString(
                folder.resolve("balls.ang"), Laboratory.log("Proj Angle", "%d:%.3f", Vectors.map(uneven, at -> -at)));
        assertTrue(samples.inspected(folder).messages().contains("stray by up to 8 degrees"));
        made.edited("Use=False", "Use=True").writeSettings(folder);
        assertArrayEquals(
                uneven, samples.imported(folder).scan().geometry().angles().ofFrame(0), 1e-9);
    }

    @Test
    void olderNikonsStateTheAxisAtTheTopAndTheBottom() throws IOException {
        Laboratory made = Laboratory.of(Maker.NIKON)
                .edited(
                        "ObjectOffsetX=-1.5", "CentreOfRotationTop=-4.5",
                        "ObjectRoll=2.5", "CentreOfRotationBottom=-1.5",
                        "InputFolderName=", "InputFolderName=D:\\old\\VIEWS\\");
        Files.move(made.write(folder.resolve("views")), folder.resolve(made.name()));
        Geometry geometry = samples.imported(folder).assertQuiet().scan().geometry();
        assertEquals(25.5, geometry.detector().axis());
        assertEquals(Math.toDegrees(Math.atan(3 / 70.4)), geometry.alignment().roll(), 1e-5);
    }

    @Test
    void phoenixsLogGivesTheAngles() throws IOException {
        Laboratory made = Laboratory.of(Maker.PHOENIX);
        double[] uneven = Vectors.map(made.geometry().angles().ofFrame(0), at -> at + at % 4 / 4);
        made.seenBy(made.geometry().withAngles(new Angles(uneven))).write(folder);
        Files.writeString(folder.resolve("run_41ASO_.pcj"), PHOENIX_HEADER + "\r\n1\t0\t45\t0\r\n");
        Path log = folder.resolve("run_41.pcj");
        Files.writeString(log, Laboratory.log(PHOENIX_HEADER, "%d\t237.5\t%.4f\t%.1f\t", uneven));
        assertEquals(
                new Angles(uneven),
                samples.imported(folder).assertQuiet().scan().geometry().angles());
        Files.writeString(log, Laboratory.log(PHOENIX_HEADER, "%1$d\t%3$.1f\t%2$.4f\t0", uneven));
        assertTrue(samples.inspected(folder).messages().contains("Column YS of run_41.pcj"));
        Files.write(log, Arrays.copyOf(Files.readAllBytes(log), 300));
        assertTrue(samples.inspected(folder).messages().contains("lacks an angle"));
    }

    /** The stage stands 18 mm beside the central ray, which is at right angles to the detector. */
    @Test
    void anAxisFarFromTheCentralRayKeepsItsRays() throws IOException {
        Laboratory made = Laboratory.of(Maker.TESCAN).edited("22.400000", "46.250000");
        Geometry aside = made.geometry().withBeam(new FanBeam(80, 160, 18, -18, 0, true));
        made.seenBy(aside).write(folder);
        Samples.assertSameScan(
                made.seenBy(aside).exact(), samples.imported(folder).scan(), 2e-4);
    }

    @Test
    void keysWinOverTheSettings() throws IOException {
        Laboratory made = Laboratory.of(Maker.NIKON);
        made.write(folder);
        Geometry unflipped =
                samples.imported(folder, "flip=neither", "sdd=170").scan().geometry();
        assertEquals(
                List.of(21.5, new Alignment(-2.5, 21.5, null), new FanBeam(80, 170).withCone(true)),
                List.of(unflipped.detector().axis(), unflipped.alignment(), unflipped.beam()));
        assertEquals(0.75, samples.inspected(folder, "beam=parallel").number("pitch"));
        Samples.Result fans = samples.imported(folder, "beam=fan");
        fans.assertSaid("beam=cone");
        assertEquals(Beam.Kind.FAN, fans.scan().geometry().beam().kind());
        assertEquals(4, fans.scan().shape().slices());
        assertEquals(1.5, fans.scan().geometry().alignment().levelRow());
    }

    @Test
    void ofSeveralSettingsTheFirstIsReadAndOthersThatDifferAreNamed() throws IOException {
        Laboratory made = Laboratory.of(Maker.NIKON);
        Path copy = Files.copy(made.write(folder), folder.resolve("balls_01.xtekct"));
        Files.writeString(folder.resolve("notes.log"), "[Acquisition]\nwent=well\n");
        assertEquals("", samples.inspected(folder).messages());
        Files.writeString(copy, made.edited("Roll=2.5", "Roll=1").settings());
        Fixtures.Outcome outcome = samples.inspected(folder);
        assertEquals(2.5, outcome.number("roll"));
        assertTrue(outcome.messages().contains("balls_01.xtekct"), outcome.messages());
        assertEquals(1, samples.inspected(copy).number("roll"));
    }

    @Test
    void reconstructedSlicesStayAnImageAndTheirLogFindsTheScan() throws IOException {
        Laboratory made = Laboratory.of(Maker.SKYSCAN);
        Path slices = Files.createDirectories(folder.resolve("balls_Rec"));
        Path log = Files.move(made.write(folder), slices.resolve("balls 7_rec.log"));
        for (int slice = 0; slice < 4; slice++) {
            Laboratory.save(slices.resolve("balls 7_rec000" + slice + ".tif"), Integer::sum);
        }
        assertEquals(
                new Shape(48, 44, 4, 1),
                Images.planes(Importer.image("slices", slices, new Fixtures.Warnings()))
                        .shape());
        Samples.assertSameScan(made.exact(), samples.imported(log).assertQuiet().scan(), 2e-4);
    }

    @Test
    void renamedPicturesAreTakenIfTheyAreAsMany() throws IOException {
        Laboratory made = Laboratory.of(Maker.PHOENIX);
        Path file = Files.move(made.write(folder), folder.resolve("renamed.settings"));
        Samples.assertSameScan(
                made.exact(), samples.imported(file).assertQuiet().scan(), 2e-4);
    }

    @ParameterizedTest
    @CsvSource({
        "nikon-1, 33.976, 679.51, 0.4, 1570, 0.22996, 1000, 1000, 500.887, 1",
        "nikon-2, 76.751, 1127.46, 0.2, 3142, 0.11458, 1500, 2000, 749.5, 1",
        "skyscan-1, 200.709, 270.988, 0.02673, 471, 0.4, 1075, 896, 537, 2",
        "skyscan-2, 197.738, 364, 0.04942, 1200, 0.2, 2240, 2240, 1120, 1",
        "phoenix, 49.359, 807.135, 0.2, 900, 0.4, 2014, 2024, 1028.567, 1",
        "tescan, 150, 600, 0.3, 1440, 0.25, 960, 948, 479.458, 1"
    })
    void realSettingsGiveTheirGeometry(ArgumentsAccessor stated) {
        Fixtures.Outcome found = samples.inspected(Fixtures.outside("data/lab-scanners/" + stated.getString(0)));
        List<String> keys = List.of("sod", "sdd", "pitch", "views", "angle_range", "bins", "rows", "axis");
        for (int place = 1; place <= keys.size(); place++) {
            String key = keys.get(place - 1);
            double value = stated.getDouble(place) * (key.equals("angle_range") ? found.number("views") - 1 : 1);
            assertEquals(value, found.number(key), 1e-4 * value, key);
        }
        assertEquals("cone", found.printed().get("beam"));
        assertEquals((long) stated.getLong(9), found.messages().lines().count(), found.messages());
    }
}
