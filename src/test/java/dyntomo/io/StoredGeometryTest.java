package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.plugin.Duplicator;
import ij.plugin.FileInfoVirtualStack;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredGeometryTest {
    @Test
    void aScanOpenedAsImageJsVirtualStackKeepsItsGeometry() {
        String file =
                Path.of("test-images/growing-fan-scan.tif").toAbsolutePath().toString();
        Scan virtual = StoredGeometry.scan(FileInfoVirtualStack.openVirtual(file));
        Scan loaded = StoredGeometry.scan(IJ.openImage(file));
        assertEquals(loaded.geometry(), virtual.geometry());
        Fixtures.assertSamePixels(loaded.sinograms(), virtual.sinograms());
    }

    @TempDir
    Path folder;

    @Test
    void anyGeometrySurvivesDuplicateAndSaveAsTiff() {
        Random random = new Random(6);
        for (int trial = 0; trial < 25; trial++) {
            int bins = random.nextInt(2, 9);
            int frames = random.nextInt(1, 4);
            double[][] rows = new double[random.nextBoolean() ? 1 : frames][];
            Arrays.setAll(
                    rows,
                    row -> random.doubles(row == 0 ? 3 : random.nextInt(4), -1e3, 1e3)
                            .toArray());
            double scale = Math.pow(10, random.nextInt(-9, 9));
            Beam beam = random.nextBoolean()
                    ? new ParallelBeam()
                    : new FanBeam(
                            scale,
                            scale * random.nextDouble(1, 9),
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian());
            Detector detector =
                    new Detector(bins, scale * random.nextDouble(0.1, 1), random.nextGaussian(), random.nextBoolean());
            Geometry geometry = new Geometry(beam, detector, new Angles(rows), random.nextBoolean(), "µm");
            ImagePlus image =
                    StoredGeometry.image("scan", new Scan(new Movie(new Shape(bins, 3, 1, frames)), geometry));

            Path file = folder.resolve(trial + ".tif");
            assertTrue(new FileSaver(new Duplicator().run(image)).saveAsTiff(file.toString()));
            assertEquals(
                    geometry,
                    StoredGeometry.scan(PictureFile.open(file).image()).geometry());
            assertEquals(
                    geometry,
                    StoredGeometry.scan(IJ.openImage(Fixtures.save(image, file).toString()))
                            .geometry());
        }
    }

    @Test
    void formatOneStillOpens() {
        Scan scan = StoredGeometry.scan(PictureFile.open(Path.of("src/test/resources/formats/scan-1.tif"))
                .image());
        Angles angles = new Angles(new double[] {0, 60, 120}, new double[] {30, 90, 150.5});
        assertEquals(
                new Geometry(new FanBeam(100, 300, 1, -2, 3), new Detector(12, 0.6, 5.25, true), angles, true, "mm"),
                scan.geometry());
        assertEquals(new Shape(12, 3, 1, 2), scan.shape());

        ImagePlus result = PictureFile.open(Path.of("src/test/resources/formats/result-1.tif"))
                .image();
        assertEquals(Optional.of("smooth"), StoredSettings.read(result, "command"));
        assertEquals(Optional.of("20"), StoredSettings.read(result, "rank"));
        assertEquals(0.25, result.getCalibration().pixelWidth, 1e-6);
        assertEquals(2, result.getNFrames());
    }

    @Test
    void formatThreeOpens() {
        Geometry square = StoredGeometry.scan(PictureFile.open(Path.of("src/test/resources/formats/scan-1.tif"))
                        .image())
                .geometry();
        Scan scan = StoredGeometry.scan(PictureFile.open(Path.of("src/test/resources/formats/scan-3.tif"))
                .image());
        assertEquals(0.6, square.rowPitch());
        assertEquals(square.withRowPitch(0.9), scan.geometry());
        assertNull(scan.matrix());
    }

    @Test
    void aMatrixAndARowPitchAreStoredTogether() {
        Scan old = StoredGeometry.scan(PictureFile.open(Path.of("src/test/resources/formats/scan-2.tif"))
                .image());
        assertEquals("2", StoredGeometry.image("scan", old).getProp("dyntomo.format"));
        Scan scan = StoredGeometry.scan(StoredGeometry.image(
                "scan", new Scan(old.sinograms(), old.geometry().withRowPitch(7), old.matrix())));
        assertEquals(7, scan.geometry().rowPitch());
        assertEquals(StoredMatrix.text(old.matrix()), StoredMatrix.text(scan.matrix()));
    }

    @Test
    void aNewerFormatAndDamageAreRefused() {
        ImagePlus image = StoredGeometry.image(
                "scan", Fixtures.scanOf(Phantom.STILL, 8, 2, 3).scan());
        Fixtures.assertRefused("bins", () -> StoredGeometry.scan(withProperty(image, "bins", "11")));
        Fixtures.assertRefused("Update", () -> StoredGeometry.scan(withProperty(image, "format", "99")));
        for (String key : List.of("format", "bins", "beam", "pitch", "axis", "angles", "mirror")) {
            for (String value : List.of("x", "1e999", "NaN", ",;")) {
                Fixtures.assertRefused("damaged", () -> StoredGeometry.scan(withProperty(image, key, value)));
            }
        }
    }

    private static ImagePlus withProperty(ImagePlus image, String key, String value) {
        ImagePlus copy = image.duplicate();
        copy.setProp("dyntomo." + key, value);
        return copy;
    }
}
