package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Numbers;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.io.StoredSettings;
import dyntomo.motion.FlowMethod;
import dyntomo.motion.MotionField;
import dyntomo.motion.Scenes;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import dyntomo.shell.Shell;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.Opener;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MotionCommandTest {
    private static final int SIZE = 48;
    private static final int MIDDLE = SIZE * SIZE / 2 + SIZE / 2;
    private static final DoubleBinaryOperator TEXTURE = Scenes.texture(8, 10);

    @Test
    void followsEachSliceAndSavesArrowsAndSpeed(@TempDir Path folder) {
        ImagePlus series = drifting(2, 3);
        series.getCalibration().setUnit("mm");
        series.getCalibration().pixelWidth = 0.3;
        series.getCalibration().pixelHeight = 0.4;
        series.getCalibration().frameInterval = 0.25;
        Path flowFile = folder.resolve("flow.tif");
        Path speedFile = folder.resolve("speed.tif");
        Fixtures.Outcome outcome = Fixtures.run(
                "motion",
                "input=" + Fixtures.save(series, folder.resolve("series.tif")),
                "output=" + flowFile,
                "speed=" + speedFile);
        ImagePlus flow = new Opener().openImage(flowFile.toString());
        assertArrayEquals(new int[] {SIZE, SIZE, 2, 2, 2}, flow.getDimensions());
        float[] middles = new float[8];
        for (int plane = 0; plane < middles.length; plane++) {
            middles[plane] = flow.getStack().getProcessor(plane + 1).getf(MIDDLE);
        }
        assertArrayEquals(new float[] {1, -1, 2, -1, 1, -1, 2, -1}, middles, 0.05f);
        assertEquals(
                outcome.printed().get("method"),
                StoredSettings.read(flow, "method").orElseThrow());
        assertEquals(4, flow.getOverlay().size());
        Roi arrows = flow.getOverlay().get(1);
        assertEquals(List.of(0, 2, 1), List.of(arrows.getCPosition(), arrows.getZPosition(), arrows.getTPosition()));
        ImagePlus speed = new Opener().openImage(speedFile.toString());
        assertEquals(2, speed.getProcessor().getf(MIDDLE), 0.05);
        assertEquals("mm/sec", speed.getCalibration().getValueUnit());
    }

    /** The flow alone is larger than the heap, and so would its arrows be. */
    @Test
    void aLongMovieStreamsThroughASmallHeap(@TempDir Path folder) {
        int frames = 2000;
        Hyperstack few = Movie.copyOf(Images.planes(drifting(1, 3)));
        ImagePlus series =
                Images.virtual("long", Hyperstack.of(new Shape(SIZE, SIZE, 1, frames), frame -> few.plane(frame % 3)));
        String said = StoppedJobs.inProcess(
                "32m",
                Shell.class,
                "motion",
                "method=quick",
                "input=" + Fixtures.save(series, folder.resolve("series.tif")),
                "output=" + folder.resolve("flow.tif"),
                "speed=" + folder.resolve("speed.tif"));
        Matcher stride = Pattern.compile("one frame in (\\d+) has them").matcher(said);
        assertTrue(said.startsWith("0 ") && stride.find(), said);

        // The movie repeats after three frames, and so must its motion.
        ImagePlus start = Images.of("short", Hyperstack.of(new Shape(SIZE, SIZE, 1, 4), frame -> few.plane(frame % 3)));
        TomographyCommand held = finished(Map.of("input", start, "method", "quick", "speed", true));
        for (Map.Entry<String, String> key :
                Map.of("output", "flow.tif", "speed", "speed.tif").entrySet()) {
            ImagePlus expected = (ImagePlus) held.getOutput(key.getKey());
            ImagePlus saved =
                    new Opener().openImage(folder.resolve(key.getValue()).toString());
            assertArrayEquals(new int[] {SIZE, SIZE, expected.getNChannels(), 1, frames - 1}, saved.getDimensions());
            for (int plane = 0; plane < saved.getStackSize(); plane++) {
                assertArrayEquals(
                        (float[]) expected.getStack().getPixels(plane % expected.getStackSize() + 1),
                        (float[]) saved.getStack().getPixels(plane + 1));
            }
            if (expected.getOverlay() != null) {
                int every = Integer.parseInt(stride.group(1));
                assertEquals(
                        Numbers.partsOf(frames - 1, every), saved.getOverlay().size());
                assertEquals(every + 1, saved.getOverlay().get(1).getTPosition());
            }
        }
    }

    @Test
    void aPlainStackIsASequenceAlongZ() {
        TomographyCommand command = finished(Map.of("input", drifting(4, 1), "method", "mmgks", "arrows", false));
        ImagePlus flow = (ImagePlus) command.getOutput("output");
        assertArrayEquals(new int[] {SIZE, SIZE, 2, 3, 1}, flow.getDimensions());
        assertEquals(1, flow.getStack().getProcessor(5).getf(MIDDLE), 0.05);
        assertNull(flow.getOverlay());
        assertNull(command.getOutput("speed"));
    }

    @Test
    void autoNoticesOneJumpAndItsChoiceRepeatsTheResult() {
        ImagePlus series = Images.of(
                "jump",
                Hyperstack.of(
                        new Shape(64, 64, 1, 7),
                        frame -> Scenes.plane(64, 64, Scenes.withSquare(TEXTURE, frame < 6 ? -12 : 12, 0))));
        ImagePlus chosen = (ImagePlus) finished(Map.of("input", series)).getOutput("output");
        assertEquals("robust", StoredSettings.read(chosen, "method").orElseThrow());
        assertEquals(24, chosen.getStack().getProcessor(11).getf(20, 32), 0.3);
        ImagePlus given = (ImagePlus) Parallelization.runSingleThreaded(
                () -> finished(Map.of("input", series, "method", "robust")).getOutput("output"));
        assertArrayEquals(
                Arrays.copyOf(chosen.getStack().getImageArray(), 12),
                Arrays.copyOf(given.getStack().getImageArray(), 12));
    }

    @Test
    void followsVolumesWithTheirSpacing(@TempDir Path folder) {
        ImagePlus series = sinking();
        series.getCalibration().setUnit("mm");
        series.getCalibration().pixelWidth = 0.3;
        series.getCalibration().pixelHeight = 0.3;
        series.getCalibration().pixelDepth = 0.6;
        series.getCalibration().frameInterval = 0.5;
        Path flowFile = folder.resolve("flow.tif");
        Path speedFile = folder.resolve("speed.tif");
        Fixtures.run(
                "motion",
                "input=" + Fixtures.save(series, folder.resolve("series.tif")),
                "volume=true",
                "output=" + flowFile,
                "speed=" + speedFile);
        ImagePlus flow = new Opener().openImage(flowFile.toString());
        assertArrayEquals(new int[] {24, 20, 3, 12, 2}, flow.getDimensions());
        float[] middles = new float[6];
        for (int i = 0; i < middles.length; i++) {
            middles[i] = flow.getStack()
                    .getProcessor(flow.getStackIndex(i % 3 + 1, 6, i / 3 + 1))
                    .getf(12, 10);
        }
        assertArrayEquals(new float[] {2, -1, 1, 2, -1, 3}, middles, 0.05f);
        assertEquals(0.6, flow.getCalibration().pixelDepth, 1e-6);
        assertEquals("voxel", flow.getCalibration().getValueUnit());
        assertEquals("true", StoredSettings.read(flow, "volume").orElseThrow());
        assertEquals("robust", StoredSettings.read(flow, "method").orElseThrow());
        assertEquals(24, flow.getOverlay().size());
        assertEquals(
                1.8,
                new Opener()
                        .openImage(speedFile.toString())
                        .getStack()
                        .getProcessor(6)
                        .getf(12, 10),
                0.05);
    }

    @Test
    void takesVoxelsOfNoStatedDepthForCubes() {
        ImagePlus series = sinking();
        series.getCalibration().setUnit("mm");
        series.getCalibration().pixelWidth = 0.01;
        series.getCalibration().pixelHeight = 0.01;
        ImagePlus speed = (ImagePlus)
                finished(Map.of("input", series, "volume", true, "speed", true)).getOutput("speed");
        assertEquals(0.01 * Math.sqrt(6), speed.getStack().getProcessor(6).getf(12, 10), 0.001);
    }

    @Test
    void refusesWhatIsNoSeriesOfVolumes() {
        Fixtures.assertRefused("one time point", () -> finished(Map.of("input", drifting(4, 1), "volume", true)));
        Fixtures.assertRefused("one slice", () -> finished(Map.of("input", drifting(1, 2), "volume", true)));
        Fixtures.assertRefused(
                "planes only", () -> finished(Map.of("input", drifting(2, 2), "volume", true, "method", "quick")));
        Fixtures.assertRefused("memory", () -> MotionField.checkVolumes(new Shape(1000, 1000, 1000, 100)));
        Fixtures.assertRefused("2^30", () -> MotionField.checkVolumes(new Shape(2000, 2000, 2000, 2)));
    }

    @Test
    void refusesWhatItCannotMeasure() {
        Fixtures.assertRefused("one frame", () -> finished(Map.of("input", drifting(1, 1))));
        Fixtures.assertRefused("arrow_scale", () -> finished(Map.of("input", drifting(1, 2), "arrow_scale", 0)));
        Fixtures.assertRefused("memory", () -> MotionField.check(new Shape(30_000, 30_000, 1, 1000)));
    }

    @Test
    void stopsWithinAPairWhenCancelled() {
        for (FlowMethod method : FlowMethod.values()) {
            TomographyCommand command = Commands.named("motion");
            Map.of("input", drifting(1, 2), "method", method).forEach(command::setInput);
            command.cancel("Enough");
            assertThrows(CancellationException.class, () -> command.run(Progress.NONE));
            assertNull(command.getOutput("output"));
        }
    }

    private static TomographyCommand finished(Map<String, Object> keys) {
        TomographyCommand command = Commands.named("motion");
        keys.forEach(command::setInput);
        command.run(Progress.NONE);
        return command;
    }

    /** At each step everything moves two pixels right and one up. It sinks by one slice, and then by three. */
    private static ImagePlus sinking() {
        Scenes.Solid solid = Scenes.solid(4, 8);
        return Images.of("sinking", Hyperstack.of(new Shape(24, 20, 12, 3), plane -> {
            int step = plane / 12;
            return Scenes.plane(24, 20, (x, y) -> solid.at(x - 2 * step, y + step, plane % 12 - step * step));
        }));
    }

    /** At each step everything moves one pixel up, and row n moves n + 1 pixels to the right. */
    private static ImagePlus drifting(int slices, int frames) {
        Shape shape = new Shape(SIZE, SIZE, slices, frames);
        return Images.of("drift", Hyperstack.of(shape, plane -> {
            int step = plane / shape.rows();
            return Scenes.plane(
                    SIZE, SIZE, (x, y) -> TEXTURE.applyAsDouble(x - step * (plane % shape.rows() + 1), y + step));
        }));
    }
}
