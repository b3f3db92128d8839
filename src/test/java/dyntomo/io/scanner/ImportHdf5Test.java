package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportHdf5Test {
    private final Samples samples;

    ImportHdf5Test(@TempDir Path folder) {
        samples = new Samples(folder);
    }

    @Test
    void imageKeysSortTheImagesAndStatedUnitsAreBelieved() {
        Samples.Result result = samples.imported(samples.hdf5(root -> nxTomo(root.putGroup("entry"), 0.02)));
        assertEquals(new Shape(5, 3, 2, 1), result.scan().shape());
        assertLineIntegrals(result.scan().sinograms());
        assertArrayEquals(new double[] {0, 0.01, 0.02}, result.scan().geometry().radians(0), 1e-12);
        assertEquals(new ParallelBeam(), result.scan().geometry().beam());
        assertEquals(
                List.of("0.0065", "mm", "2", "1"),
                Stream.of("pitch", "unit", "flats", "darks")
                        .map(result.printed()::get)
                        .toList());
        assertFalse(result.messages().contains("angle_unit"), result.messages());
    }

    @Test
    void keysWinOverTheFile() {
        Path file = samples.hdf5(root -> nxTomo(root.putGroup("entry"), Double.NaN));
        samples.assertRefused("Angle 3", file);
        Geometry geometry = samples.imported(file, "angles=0:60", "beam=fan", "axis=1.5")
                .scan()
                .geometry();
        assertEquals(
                new Geometry(
                        new FanBeam(40_000, 40_100),
                        new Detector(5, 0.0065, 1.5, false),
                        Angles.turning(3, 1, 180, 0),
                        false,
                        "mm"),
                geometry);
    }

    @Test
    void severalScansAreListedAndOneCanBeNamed() {
        Path file = samples.hdf5(root -> {
            nxTomo(root.putGroup("first"), 0.02);
            nxTomo(root.putGroup("second"), 0.5);
        });
        Samples.Result first = samples.imported(file);
        first.assertSaid("\"/first\", \"/second\". \"/first\" is read. Name another with dataset");
        assertEquals(0.02, first.scan().geometry().radians(0)[2], 1e-12);
        samples.assertRefused("/first/instrument", file, "dataset=third");
        samples.assertRefused("Leave layout out", file, "dataset=second", "layout=transposed");
        assertEquals(
                0.5, samples.imported(file, "dataset=second").scan().geometry().radians(0)[2], 1e-12);
    }

    @Test
    void linksAreFollowedAndALostImageIsMissing() {
        Samples.Result result = samples.imported(Samples.STORED.resolve("links.nxs"));
        assertEquals(Angles.turning(3, 1, 180, 0), result.scan().geometry().angles());
        float[] plane = result.scan().sinograms().plane(1);
        assertArrayEquals(
                new float[] {(float) Math.log(2), Float.NaN, (float) Math.log(4)},
                new float[] {plane[0], plane[64], plane[128]});
        result.assertSaid("128 of 384");
    }

    @Test
    void dataExchangeFollowsItsAxesThroughChunksThatOverhang() {
        Samples.Result result = samples.imported(samples.hdf5(root -> {
            WritableGroup exchange = root.putGroup("exchange");
            exchange.putDataset(
                            "data",
                            Samples.cube(2, 3, 5, at -> counts(at[2], at[1], at[0])),
                            DatasetCreationOptions.builder()
                                    .chunkDimensions(1, 2, 3)
                                    .shuffle()
                                    .deflate()
                                    .build())
                    .putAttribute("axes", "y:theta:x");
            exchange.putDataset("data_white", Samples.cube(2, 2, 5, at -> flat(at[2], at[1]) + 10 - 20 * at[0]));
            exchange.putDataset("data_dark", new short[][] {{50, 50, 50, 50, 50}, {50, 50, 50, 50, 50}});
        }));
        assertLineIntegrals(result.scan().sinograms());
        assertArrayEquals(
                new double[] {0, 90, 180}, result.scan().geometry().angles().ofFrame(0));
        result.assertSaid("no theta");
    }

    @Test
    void countsWithoutFlatsStayCountsAndAnyCommandSaysSo() {
        Path file = samples.hdf5(root -> {
            WritableGroup exchange = root.putGroup("exchange");
            exchange.putDataset("data", Samples.cube(4, 2, 5, at -> Samples.code(at[2], at[0], at[1])));
            exchange.putDataset("theta", new double[] {0, 0.5, 1, 1.5});
        });
        Fixtures.Outcome direct = samples.attempt("static", file);
        assertTrue(
                direct.messages().contains("Prepare Sinogram")
                        && direct.messages().contains("angle_unit"),
                direct.messages());
        Fixtures.assertSamePixels(Samples.coded(new Shape(5, 4, 2, 1)), samples.run("import", file));
        assertEquals(
                1.5,
                samples.imported(file, "angle_unit=radians").scan().geometry().radians(0)[3],
                1e-12);
        assertEquals(
                2, Fixtures.attempt("static", "input=" + file, "output=" + file).status());
    }

    @Test
    void aConeBeamKeepsTheRowsLevelWithItsSource() {
        Path file = samples.hdf5(root -> {
            WritableGroup entry = root.putGroup("entry1").putGroup("tomo_entry");
            WritableDataset data = entry.putGroup("data")
                    .putDataset("data", Samples.cube(9, 4, 40, at -> 2 * Samples.code(at[2], at[1], at[0]) + 7));
            Map.of(
                            "dim0",
                            "vertical",
                            "dim1",
                            "angle",
                            "dim2",
                            "horizontal",
                            "geometry",
                            "cone",
                            "pixel_size_h",
                            2.0,
                            "pixel_size_v",
                            2.0,
                            "scale",
                            2.0,
                            "offset",
                            7.0)
                    .forEach(data::putAttribute);
            WritableGroup config = entry.putGroup("config");
            WritableDataset angles = config.putDataset("angles", new float[] {0, 1, 2, 3});
            angles.putAttribute("angle_unit", "degree");
            angles.putAttribute("initial_angle", 10.0);
            config.putGroup("source").putDataset("position", new float[] {0, -70, 0});
            config.putGroup("rotation_axis").putDataset("position", new float[] {1, 0, 0});
            WritableGroup detector = config.putGroup("detector");
            detector.putDataset("position", new float[] {4, 70, -4});
            detector.putDataset("direction_x", new float[] {1, 0, 0});
            detector.putDataset("direction_y", new float[] {0, 0, 1});
        });
        Samples.Result result = samples.imported(file);
        assertEquals(
                new Geometry(
                        new FanBeam(70, 140, -1, 0, 0),
                        new Detector(40, 2, 18, false),
                        new Angles(new double[] {10, 11, 12, 13}),
                        true,
                        "pixel"),
                result.scan().geometry());
        result.assertSaid("cone beam. Its central rows, 6 to 8 of 9");
        Hyperstack all = Samples.coded(new Shape(40, 4, 9, 1));
        Fixtures.assertSamePixels(
                Hyperstack.of(new Shape(40, 4, 3, 1), row -> all.plane(7 - row)),
                result.scan().sinograms());
        Fixtures.assertSamePixels(all, samples.run("import", file, "central_rows=9", "flip=neither"));
    }

    @Test
    void namesFromAFileStayOnTheirLine() {
        Path file = samples.hdf5(root -> root.putDataset("a\nsize=3]", new float[3][5]));
        Map<String, String> printed = samples.imported(file, "angles=0:60").printed();
        assertEquals("/a?size=3?", printed.get("dataset"));
        assertFalse(printed.containsKey("size"));
    }

    @Test
    void measuredFilesGiveWhatTheyHold() {
        Samples.Result gel = samples.imported(Fixtures.outside("data/gel-phantom/data_72.nxs"));
        Fixtures.assertSamePixels(
                Fixtures.planes(Fixtures.outside("cases/gel-all-views.tif")),
                gel.scan().sinograms());
        assertEquals(3, gel.scan().geometry().beam().magnification(), 1e-4);
        assertEquals(Math.toRadians(355), gel.scan().geometry().radians(0)[71], 1e-6);

        Scan linked = samples.imported(Fixtures.outside("data/nxtomo-k11/k11-18014.nxs"))
                .scan();
        assertEquals(new Shape(26, 3001, 22, 1), linked.shape());
        assertEquals(180, linked.geometry().angles().range(), 0.01);

        Scan tooth = samples.imported(Fixtures.outside("data/tooth/tooth.h5")).scan();
        assertEquals(new Shape(640, 181, 2, 1), tooth.shape());
        assertEquals(0, tooth.sinograms().plane(0)[0], 0.05, "air");
    }

    /** A dark, a flat, two projections, an invalid image, a projection and a flat. */
    private static void nxTomo(WritableGroup entry, double lastAngle) {
        int[] keys = {2, 1, 0, 0, 3, 0, 1};
        WritableGroup instrument = entry.putGroup("instrument");
        WritableGroup detector = instrument.putGroup("detector");
        detector.putDataset("image_key", keys);
        detector.putDataset("data", Samples.cube(keys.length, 2, 5, at -> switch (keys[at[0]]) {
            case 0 -> counts(at[2], Math.min(at[0] - 2, 2), at[1]);
            case 1 -> flat(at[2], at[1]);
            case 2 -> 50;
            default -> 9999;
        }));
        detector.putDataset("x_pixel_size", 6.5).putAttribute("units", "um");
        detector.putDataset("distance", 10.0).putAttribute("units", "cm");
        instrument.putGroup("source").putDataset("distance", -40.0).putAttribute("units", "m");
        entry.putGroup("sample")
                .putDataset("rotation_angle", new double[] {9, 9, 0, 0.01, 9, lastAngle, 9})
                .putAttribute("units", "rad");
    }

    private static double flat(int bin, int row) {
        return 1000 + 30 * bin + 200 * row;
    }

    private static double counts(int bin, int view, int row) {
        return 50 + (flat(bin, row) - 50) * Math.exp(-(0.01 * bin + 0.1 * view + row));
    }

    private static void assertLineIntegrals(Hyperstack sinograms) {
        for (int index = 0; index < 30; index++) {
            int row = index / 15;
            int view = index / 5 % 3;
            assertEquals(0.01 * (index % 5) + 0.1 * view + row, sinograms.plane(row)[index % 15], 1e-5);
        }
    }
}
