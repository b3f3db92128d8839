package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportImagesTest {
    private static final Hyperstack SINOGRAMS = Samples.coded(new Shape(7, 12, 3, 1));

    private final Path folder;
    private final Samples samples;

    ImportImagesTest(@TempDir Path folder) {
        this.folder = folder;
        samples = new Samples(folder);
    }

    @Test
    void aFolderOfProjectionsIsReorderedInNaturalOrder() throws IOException {
        Path images = Files.createDirectory(folder.resolve("my projections"));
        samples.assertRefused("no TIFF", images, "angles=0:15");
        for (int view = 0; view < 12; view++) {
            Fixtures.save(
                    new ImagePlus("", new FloatProcessor(7, 3, projection(view))),
                    images.resolve("view" + view + ".tif"));
        }
        Samples.Result result = samples.imported(images, "angles=0:15");
        Fixtures.assertSamePixels(SINOGRAMS, result.scan().sinograms());
        result.assertSaid("layout=projections");
        samples.imported(images, "angles=0:15", "beam=fan", "sod=5", "sdd=10", "central_rows=1")
                .assertSaid("rows, 2 to 2 of 3");

        Fixtures.save(new ImagePlus("", new FloatProcessor(7, 4)), images.resolve("view20.tif"));
        samples.assertRefused("view20.tif", images, "angles=0:15");
        samples.assertRefused("skip before", images, "angles=0:15");
    }

    @Test
    void framesSavedAsSlicesAreTheSequence() {
        Path file = Fixtures.save(Images.of("", SINOGRAMS), folder.resolve("stack.tif"));
        Samples.Result result = samples.imported(
                file, "angles=" + Angles.golden(12, 3, 180).toString().replace('\n', ','));
        assertEquals(Angles.golden(12, 3, 180), result.scan().geometry().angles());
        result.assertSaid("3 slices are taken as the sequence");
        samples.imported(file, "angles=0:1").assertSaid("layout=projections");
        samples.assertRefused("5 angles", file, "angles=1,2,3,4,5");
    }

    @Test
    void aSquareSinogramNeedsItsLayout() {
        Path file = Fixtures.save(Images.of("", Samples.coded(new Shape(2, 2, 1, 1))), folder.resolve("square.tif"));
        samples.assertRefused("layout=sinograms or layout=transposed", file, "angles=0,90");
        assertArrayEquals(
                new float[] {0, 100, 1, 101},
                samples.run("import", file, "angles=0,90", "layout=transposed").plane(0));
    }

    @Test
    void anOpenVirtualStackIsReadOnceAndLeftAsItWas() {
        AtomicInteger reads = new AtomicInteger();
        ImagePlus open = Images.virtual("open", Hyperstack.of(new Shape(7, 3, 1, 12), view -> {
            reads.incrementAndGet();
            return projection(view);
        }));
        TomographyCommand command = Commands.named("import");
        Map.of("input", open, "angles", "0:15").forEach(command::setInput);
        reads.set(0);
        command.run(Progress.NONE);
        assertEquals(12, reads.get(), 1);
        Fixtures.assertSamePixels(
                SINOGRAMS,
                StoredGeometry.scan((ImagePlus) command.getOutput("output")).sinograms());
        assertEquals(Optional.empty(), StoredGeometry.read(open));
    }

    private static float[] projection(int view) {
        return Vectors.toFloats(IntStream.range(0, 21)
                .mapToDouble(pixel -> Samples.code(pixel % 7, view, pixel / 7))
                .toArray());
    }
}
