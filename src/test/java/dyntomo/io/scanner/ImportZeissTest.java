package dyntomo.io.scanner;

import static dyntomo.io.scanner.Laboratory.BINS;
import static dyntomo.io.scanner.Laboratory.ROWS;
import static dyntomo.io.scanner.Txrm.small;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.scan.Angles;
import dyntomo.scan.Beam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportZeissTest {
    private final Samples samples;
    private final Path folder;

    ImportZeissTest(@TempDir Path work) throws IOException {
        samples = new Samples(work);
        folder = Files.createDirectory(work.resolve("scan"));
    }

    /** The sample's shadow wanders by whole pixels over a detector of uneven gain, and the pictures fill two groups. */
    @Test
    void aFileBecomesItsScanAndItsVolume() throws IOException {
        double[] angles = Setup.evenAngles(-180, 3.5, 103);
        Geometry geometry = Laboratory.cone(23.5, 21.5, 0, 0, 0, true).withAngles(new Angles(angles));
        Scan exact = Balls.LOPSIDED.scan(geometry, ROWS, 1, 0);
        IntToDoubleFunction beam = pixel -> 40_000 + 3000 * (pixel % 7 - 3);
        Txrm file = new Txrm(BINS, ROWS, angles)
                .flat(beam)
                .floats("alignment/x-shifts", 103, view -> view % 5 - 2)
                .floats("alignment/y-shifts", 103, view -> view % 3 - 1);
        for (int index = 0; index < angles.length; index++) {
            int view = index;
            file.view(view, pixel -> {
                int bin = Math.floorMod(pixel % BINS + view % 5 - 2, BINS);
                int row = ROWS - 1 - Math.floorMod(pixel / BINS + view % 3 - 1, ROWS);
                return beam.applyAsDouble(pixel) * Math.exp(-exact.sinograms().plane(row)[view * BINS + bin]);
            });
        }
        Path path = write(file);
        Files.write(folder.resolve("balls_Drift.txrm"), small().bytes());
        Scan scan = samples.imported(folder).assertQuiet().scan();
        Samples.assertSameScan(exact, scan, 2e-4);
        assertEquals(40_000, scan.openBeam());
        samples.assertLopsided(path, 0.065);
    }

    @Test
    void aPartOfAPixelIsInterpolatedAndSeveralFlatsAreAveraged() throws IOException {
        Txrm file = small().floats("Alignment/X-Shifts", 2, view -> 0.25)
                .floats("Alignment/Y-Shifts", 2, view -> 0)
                .floats("AutoRecon/CenterShift", 1, view -> 0.5)
                .integer("MultiReferenceData/TotalRefImages", 2)
                .integer("MultiReferenceData/DataType", 10)
                .floats("MultiReferenceData/Image1", 8, pixel -> 900)
                .floats("MultiReferenceData/Image2", 8, pixel -> 1100);
        Scan scan = samples.imported(write(file)).scan();
        assertEquals(Math.log(1000 / 275.0), scan.sinograms().plane(1)[2], 1e-6);
        assertEquals(2, scan.geometry().detector().axis());
    }

    @Test
    void aParallelBeamHasThePixelAtTheSample() throws IOException {
        Samples.Result result = samples.imported(write(small().integer("ImageInfo/XrayGeometry", 2)));
        result.assertSaid("no flats");
        assertEquals(Beam.Kind.PARALLEL, result.scan().geometry().beam().kind());
        assertEquals(0.75, result.scan().geometry().detector().pitch());
    }

    @Test
    void whatIsNoWholeScanIsRefused() throws IOException {
        samples.assertRefused("reconstructed volume", write(small().integer("ImageInfo/AcquisitionMode", 2)));
        samples.assertRefused("only 16-bit integers", write(small().integer("ImageInfo/DataType", 3)));
        samples.assertRefused("ImageInfo/ImageWidth", write(small().integer("ImageInfo/ImageWidth", 1 << 30)));
        samples.assertRefused("ImageInfo/Angles", write(small().floats("ImageInfo/Angles", 1, view -> 0)));
        Path lacking = write(new Txrm(4, 2, new double[] {0, 90}).view(0, pixel -> 1));
        samples.assertRefused("ImageData1/Image2", lacking);
        assertTrue(samples.inspected(lacking).messages().contains("ImageData1/Image2"));
        byte[] whole = small().bytes();
        for (int length : new int[] {3, 600, whole.length / 2}) {
            samples.assertRefused("cut short", Files.write(lacking, Arrays.copyOf(whole, length)));
        }
    }

    @Test
    void aSourceThatMovesGetsAWarning() throws IOException {
        Path file = write(small().floats("ImageInfo/StoRADistance", 2, view -> 80 + view));
        assertTrue(samples.inspected(file).messages().contains("not one circle"));
    }

    @Test
    void theRealFileIsParallel() {
        Scan scan =
                samples.imported(Fixtures.outside("data/lab-scanners/zeiss")).scan();
        assertEquals(new Shape(256, 7, 256, 1), scan.shape());
        assertEquals(0.0001558, scan.geometry().detector().pitch(), 1e-7);
        assertEquals(Math.toRadians(45.018), scan.geometry().radians(0)[0], 1e-6);
    }

    private Path write(Txrm file) throws IOException {
        return Files.write(folder.resolve("balls.TXRM"), file.bytes());
    }
}
