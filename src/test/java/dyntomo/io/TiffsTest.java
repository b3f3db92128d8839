package dyntomo.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Span;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import ij.ImagePlus;
import ij.Prefs;
import ij.io.FileSaver;
import ij.measure.Calibration;
import ij.process.ByteProcessor;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.ShortProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiffsTest {
    @TempDir
    Path folder;

    @Test
    void calibratedValuesAreUsedInMemoryAndFromAFile() {
        ImagePlus signed = new ImagePlus("signed", new ShortProcessor(2, 1, new short[] {32763, (short) 32775}, null));
        signed.getCalibration().setSigned16BitCalibration();
        ImagePlus scaled = new ImagePlus("scaled", new ByteProcessor(2, 1, new byte[] {0, (byte) 240}));
        scaled.getProcessor().invertLut();
        scaled.getCalibration().setFunction(Calibration.STRAIGHT_LINE, new double[] {-5, 0.05}, "value");
        for (ImagePlus image : List.of(signed, scaled)) {
            Path file = folder.resolve(image.getTitle() + ".tif");
            assertTrue(new FileSaver(image).saveAsTiff(file.toString()));
            assertArrayEquals(new float[] {-5, 7}, Images.planes(image).plane(0), 1e-5f);
            assertArrayEquals(new float[] {-5, 7}, Fixtures.planes(file).plane(0), 1e-5f);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1, false", "3, 1, true", "2, 3, false", "2, 3, true"})
    void planesThatOthersWriteGiveImageJsOwnFile(int slices, int frames, boolean littleEndian) throws IOException {
        Shape shape = new Shape(300, 250, slices, frames);
        Hyperstack planes = Hyperstack.of(
                shape,
                plane -> Vectors.toFloats(
                        new Random(plane).doubles(shape.planeSize()).toArray()));
        Hyperstack delegated = new DelegatedPlanes(planes, (block, progress) -> {
            for (int plane = shape.planes(); plane > 0; plane--) {
                assertTrue(block.write(planes, new Span(plane - 1, plane), progress));
            }
        });
        boolean preferred = Prefs.intelByteOrder;
        Prefs.intelByteOrder = littleEndian;
        try (OutputFiles files = new OutputFiles()) {
            Map.of("own.tif", planes, "delegated.tif", delegated).forEach((name, values) -> {
                ImagePlus image = Images.reconstruction("result", values, 0.5, "mm");
                image.setProp("note", slices > 1 ? "kept" : null);
                Tiffs.stage(files, folder.resolve(name), image, Progress.NONE);
            });
            files.commit();
        } finally {
            Prefs.intelByteOrder = preferred;
        }
        assertEquals(littleEndian ? 'I' : 'M', Files.readAllBytes(folder.resolve("delegated.tif"))[0]);
        assertEquals(-1, Files.mismatch(folder.resolve("own.tif"), folder.resolve("delegated.tif")));
    }

    /** Only the last plane is written, so the file takes little of the disk. */
    @Test
    void othersFindTheirPlanesPastFourGigabytes() {
        Shape shape = new Shape(1024, 1024, 10, 103);
        Hyperstack planes = Hyperstack.of(shape, plane -> Vectors.toFloats(Vectors.filled(shape.planeSize(), plane)));
        Span last = new Span(shape.planes() - 1, shape.planes());
        Hyperstack delegated =
                new DelegatedPlanes(planes, (block, progress) -> assertTrue(block.write(planes, last, progress)));
        try (OutputFiles files = new OutputFiles()) {
            Tiffs.stage(files, folder.resolve("large.tif"), Images.virtual("large", delegated), Progress.NONE);
            files.commit();
        }
        Hyperstack saved = Fixtures.planes(folder.resolve("large.tif"));
        assertEquals(shape, saved.shape());
        assertArrayEquals(planes.plane(last.from()), saved.plane(last.from()));
    }

    @Test
    void colourIsRefused() {
        ImagePlus colour = new ImagePlus("colour", new ColorProcessor(2, 2));
        Path file = Fixtures.save(colour, folder.resolve("colour.tif"));
        Fixtures.assertRefused("RGB", () -> Images.planes(colour));
        Fixtures.assertRefused("RGB", () -> PictureFile.open(file).image());
    }

    @Test
    void aFileCutAnywhereIsRefusedOrWhole() throws IOException {
        Scan scan = Fixtures.scanOf(Phantom.STILL, 8, 3, 2).scan();
        byte[] whole =
                Files.readAllBytes(Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("whole.tif")));
        for (int length = 0; length < whole.length; length += 7) {
            Path cut = Files.write(folder.resolve("cut.tif"), Arrays.copyOf(whole, length));
            try {
                Fixtures.assertSamePixels(scan.sinograms(), Fixtures.planes(cut));
            } catch (BadInputException refusal) {
                assertTrue(refusal.getMessage().contains("cut.tif"), refusal.getMessage());
            }
        }
    }

    @Test
    void aLoopOfDirectoriesIsRefused() throws IOException {
        Path file = Fixtures.save(new ImagePlus("one", new FloatProcessor(2, 2)), folder.resolve("loop.tif"));
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        // The byte order follows ImageJ's preferences, which an earlier test may or may not have loaded.
        bytes.order(bytes.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        bytes.putInt(10 + 12 * bytes.getShort(8), 8);
        Files.write(file, bytes.array());
        Fixtures.assertRefused("damaged", () -> PictureFile.open(file).image());
    }

    @Test
    void aFailedWriteLeavesEveryFileAsItWas() throws IOException {
        Path kept = Files.writeString(folder.resolve("kept.txt"), "old");
        Fixtures.assertRefused("No space", () -> {
            try (OutputFiles files = new OutputFiles()) {
                files.stage(kept, stream -> stream.write(1));
                files.stage(folder.resolve("second.txt"), stream -> {
                    throw new IOException("No space left on device");
                });
                files.commit();
            }
        });
        assertEquals("old", Files.readString(kept));
        assertArrayEquals(new String[] {"kept.txt"}, folder.toFile().list());
    }
}
