package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.io.StoredSettings;
import dyntomo.linalg.Vectors;
import dyntomo.pictures.LabelImages;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import dyntomo.segment.SegmentMethod;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.Opener;
import ij.plugin.frame.RoiManager;
import java.awt.Point;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentCommandTest {
    private static final int SIZE = 40;
    private static final int SLICES = 5;

    @Test
    void eachFrameIsMeasuredByItselfAndKeepsItsCalibrationAndColours(@TempDir Path folder) throws IOException {
        ImagePlus image = blobs(2);
        image.getCalibration().setUnit("mm");
        image.getCalibration().pixelDepth = 2;
        Path file = folder.resolve("labels.tif");
        Path table = folder.resolve("labels.csv");
        Fixtures.Outcome outcome = Fixtures.run(
                "segment",
                "input=" + Fixtures.save(image, folder.resolve("blobs.tif")),
                "output=" + file,
                "table=" + table);
        assertEquals(4, outcome.number("labels"));
        assertEquals(
                List.of("frame,label", "1,1", "1,2", "2,1", "2,2"),
                Files.readAllLines(table).stream()
                        .map(line -> line.replaceAll("(,[^,]*){5}$", ""))
                        .toList());
        Hyperstack labels = Fixtures.planes(file);
        for (int plane : new int[] {2, SLICES + 2}) {
            assertEquals(1, labels.plane(plane)[10 * SIZE + 10]);
            assertEquals(2, labels.plane(plane)[28 * SIZE + 28]);
        }
        ImagePlus saved = new Opener().openImage(file.toString());
        assertEquals(2, saved.getCalibration().pixelDepth);
        assertTrue(saved.getProcessor().isColorLut());
        assertEquals(0, saved.getProcessor().getLut().getRGB(0) & 0xffffff);
    }

    @Test
    void printedChoicesRepeatTheLabelsOnOneThread() {
        TomographyCommand first = segment(Map.of("input", blobs(1)));
        String noise = StoredSettings.read((ImagePlus) first.getOutput("output"), "noise")
                .orElseThrow();
        Parallelization.runSingleThreaded(() ->
                Fixtures.assertSamePixels(labels(first), labels(segment(Map.of("input", blobs(1), "noise", noise)))));
    }

    @Test
    void theMeasuredHeadIsNoLogAndItsPrintedKeysRepeatTheThreshold(@TempDir Path folder) {
        String input = "input=" + Fixtures.outside("data/head/head.tif");
        Path first = folder.resolve("first.tif");
        Path again = folder.resolve("again.tif");
        Fixtures.Outcome knots = Fixtures.run("segment", input, "knots=true", "output=" + folder.resolve("knots.tif"));
        assertEquals(0, knots.number("labels"));
        assertTrue(knots.messages().contains("does not look like a log"), knots.messages());
        Fixtures.Outcome outcome = Fixtures.run("segment", input, "output=" + first);
        assertEquals("multi-otsu", outcome.printed().get("method"));
        assertTrue(outcome.messages().contains("do not separate the materials"), outcome.messages());
        Fixtures.run(Stream.concat(
                        Stream.of("segment", input, "output=" + again),
                        Stream.of("method", "objects", "z", "noise", "classes", "halo", "knots")
                                .map(key -> key + "=" + outcome.printed().get(key)))
                .toArray(String[]::new));
        Fixtures.assertSamePixels(Fixtures.planes(first), Fixtures.planes(again));
    }

    @Test
    void outlinesCoverExactlyTheirLabels() {
        Hyperstack labels = Hyperstack.of(new Shape(4, 2, 2, 1), index -> new float[] {0, index, 0, 2, 0, 0, 2, 2});
        List<Roi> outlines = LabelImages.outlines(labels, Progress.NONE);
        assertEquals(
                List.of("label-2-z1", "label-1-z2", "label-2-z2"),
                outlines.stream().map(Roi::getName).toList());
        assertEquals(2, outlines.get(2).getPosition());
        assertArrayEquals(new Point[] {new Point(1, 0)}, outlines.get(1).getContainedPoints());
        assertArrayEquals(
                new Point[] {new Point(3, 0), new Point(2, 1), new Point(3, 1)},
                outlines.get(2).getContainedPoints());
    }

    @Test
    void outlinesReachTheRoiManager() {
        Fixtures.assumeDisplay();
        segment(Map.of("input", blobs(1), "rois", true));
        RoiManager manager = RoiManager.getInstance();
        int count = manager.getCount();
        manager.close();
        assertEquals(2 * SLICES, count);
    }

    @Test
    void anEmptyImageHasNoLabels() {
        ImagePlus empty = Images.of("empty", new Movie(new Shape(3, 2, 2, 1)));
        for (SegmentMethod method : SegmentMethod.values()) {
            for (boolean knots : new boolean[] {false, true}) {
                Fixtures.assertSamePixels(
                        Images.planes(empty),
                        labels(segment(Map.of("input", empty, "method", method, "knots", knots))));
            }
        }
    }

    @Test
    void badSettingsAreRefused() {
        Map.of("z", -1, "noise", -1, "neighbours", 0, "block", 0, "classes", 1)
                .forEach((key, value) ->
                        Fixtures.assertRefused(key + "=", () -> segment(Map.of("input", blobs(1), key, value))));
        Fixtures.assertRefused("halo=false", () -> segment(Map.of("input", blobs(1), "objects", true, "halo", false)));
        ImagePlus flat = blobs(1);
        flat.getCalibration().pixelDepth = 0;
        Fixtures.assertRefused("Properties", () -> segment(Map.of("input", flat)));
    }

    @Test
    void compareGivesDiceForLabelsOnly(@TempDir Path folder) throws IOException {
        Path ours =
                Fixtures.save(planes(new float[] {1, 2, 2, 0}, new float[] {0, 0, 0, 3}), folder.resolve("ours.tif"));
        Path theirs =
                Fixtures.save(planes(new float[] {5, 0, 0, 0}, new float[] {0, 0, 0, 1}), folder.resolve("theirs.tif"));
        Path table = folder.resolve("errors.csv");
        Fixtures.Outcome outcome = Fixtures.run("compare", "input=" + ours, "reference=" + theirs, "output=" + table);
        assertEquals(4.0 / 6, outcome.number("dice"), 1e-6);
        assertEquals(16.0 / 36, outcome.number("dice_squared"), 1e-6);
        assertEquals(
                List.of("dice,dice_squared", "0.5,0.25", "1,1"),
                Files.readAllLines(table).stream()
                        .map(line -> line.split(",", 6)[5])
                        .toList());
        Path grey = Fixtures.save(planes(new float[4], new float[] {0, 0, 0, 0.5f}), folder.resolve("grey.tif"));
        assertFalse(Fixtures.run("compare", "input=" + ours, "reference=" + grey)
                .printed()
                .containsKey("dice"));
    }

    private static ImagePlus planes(float[]... values) {
        return Images.of("planes", Hyperstack.of(new Shape(2, 2, values.length, 1), index -> values[index]));
    }

    /** Two blobs on a noisy background. Each frame is a hundred times as bright as the one before. */
    private static ImagePlus blobs(int frames) {
        return Images.of("blobs", Hyperstack.of(new Shape(SIZE, SIZE, SLICES, frames), index -> {
            Random random = new Random(index);
            int frame = index / SLICES;
            return Vectors.toFloats(IntStream.range(0, SIZE * SIZE)
                    .mapToDouble(pixel -> Math.pow(100, frame)
                            * (1 + 2 * bell(pixel, 10) + bell(pixel, 28) + 0.02 * random.nextGaussian()))
                    .toArray());
        }));
    }

    private static double bell(int pixel, int centre) {
        int row = pixel / SIZE;
        return Math.exp(-(Math.pow(pixel % SIZE - centre, 2) + Math.pow(row - centre, 2)) / 20);
    }

    private static TomographyCommand segment(Map<String, Object> inputs) {
        TomographyCommand command = Commands.named("segment");
        inputs.forEach(command::setInput);
        command.run(Progress.NONE);
        return command;
    }

    private static Hyperstack labels(TomographyCommand command) {
        return Images.planes((ImagePlus) command.getOutput("output"));
    }
}
