package dyntomo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.analytic.Filter;
import dyntomo.base.Progress;
import dyntomo.io.StoredGeometry;
import dyntomo.kalman.KalmanOptions;
import dyntomo.reconstruct.Effort;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.PlanarImages;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TomographyTest {
    private static final Scan SCAN =
            Fixtures.rowsOf(Fixtures.scanOf(Phantom.HEART, 16, 3, 4).scan(), 2);

    @TempDir
    Path folder;

    @Test
    void itGivesThePixelsOfTheCommands() {
        assertAsCommand(SCAN, "reconstruct", Tomography::reconstruct);
        assertAsCommand(
                SCAN,
                "reconstruct size=10 pixel=2 effort=fast smoothness=3",
                scan -> scan.withGrid(new Grid(10, 2)).reconstruct(Effort.FAST, 3));
        assertAsCommand(SCAN, "smooth rank=30", scan -> scan.smooth(KalmanOptions.ofRank(30)));
        assertAsCommand(SCAN, "static filter=hann", scan -> scan.backProject(Filter.HANN));
    }

    @Test
    void itWarnsAndWidensTheGridAsTheCommandsDo() {
        // A disc of radius 8 before a detector of 10 bins.
        float[] chords = new float[10 * 6];
        for (int ray = 0; ray < chords.length; ray++) {
            chords[ray] = ray == 7 ? Float.NaN : (float) (2 * Math.sqrt(64 - Math.pow(ray % 10 - 4.5, 2)));
        }
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(10, 1), Angles.golden(6, 2, 180));
        Scan wide = new Scan(Hyperstack.of(new Shape(10, 6, 1, 2), plane -> chords), geometry);
        String said = assertAsCommand(wide, "reconstruct", Tomography::reconstruct);
        assertTrue(said.contains("widened") && said.contains("NaN"), said);
    }

    @Test
    void planarFloatsGoInAndOutWithoutACopy() {
        PlanarImg<FloatType, FloatArray> planar = PlanarImgs.floats(5, 4, 3, 2);
        assertSame(
                planar.getPlane(4).getCurrentStorageArray(),
                Hyperstack.of(planar).plane(4));
        float[] only = new float[20];
        assertSame(only, Hyperstack.of(ArrayImgs.floats(only, 5, 4)).plane(0));

        Movie movie = new Movie(new Shape(5, 4, 3, 1));
        movie.plane(2)[7] = 9;
        for (Hyperstack result : List.of(movie, Hyperstack.of(movie.shape(), movie::plane))) {
            RandomAccessibleInterval<FloatType> image = PlanarImages.of(result, 3);
            assertSame(movie.plane(2), ((FloatArray) ((PlanarImg<?, ?>) image).getPlane(2)).getCurrentStorageArray());
            assertEquals(9, image.getAt(2, 1, 2).get());
        }
        assertInstanceOf(PlanarImg.class, of(SCAN).backProject(Filter.RAMP));
    }

    @Test
    void aPlanarScanIsLeftAsItWas() {
        Movie planar = Movie.copyOf(SCAN.sinograms());
        Tomography scan = Tomography.of(planar.image(), SCAN.geometry());
        scan.reconstruct(Effort.FAST, 1);
        scan.smooth(KalmanOptions.ofRank(20));
        scan.backProject(Filter.RAMP);
        Fixtures.assertSamePixels(SCAN.sinograms(), planar);
    }

    @Test
    void badInputIsRefusedAndAProgressCancels() {
        Fixtures.assertRefused("bins", () -> Tomography.of(ArrayImgs.floats(3, 4, 2, 3), SCAN.geometry()));
        Scan empty = new Scan(Fixtures.scaled(Double.NaN, SCAN.sinograms()), SCAN.geometry());
        Fixtures.assertRefused("nothing but NaN", () -> of(empty).reconstruct());
        Tomography cancelled = of(SCAN).withProgress(new Progress() {
            @Override
            public void update(String stage, double fraction) {
                throw new CancellationException();
            }

            @Override
            public void warn(String message) {}
        });
        assertThrows(CancellationException.class, cancelled::reconstruct);
    }

    private static Tomography of(Scan scan) {
        return Tomography.of(scan.sinograms().image(), scan.geometry());
    }

    private String assertAsCommand(
            Scan scan, String line, Function<Tomography, RandomAccessibleInterval<FloatType>> method) {
        Path input = Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
        Path output = folder.resolve("movie.tif");
        String printed = Fixtures.run((line + " input=" + input + " output=" + output).split(" "))
                .messages();
        List<String> warnings = new ArrayList<>();
        RandomAccessibleInterval<FloatType> result = method.apply(of(scan).withProgress(new Progress() {
            @Override
            public void update(String stage, double fraction) {}

            @Override
            public void warn(String message) {
                warnings.add("Warning: " + message);
            }
        }));
        Fixtures.assertSamePixels(Fixtures.planes(output), Hyperstack.of(result));
        assertEquals(printed.lines().filter(each -> each.startsWith("Warning")).toList(), warnings);
        return printed;
    }
}
