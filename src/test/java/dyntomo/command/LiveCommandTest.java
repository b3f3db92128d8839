package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import ij.ImagePlus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A scanner is played by writing files whenever the command says that it waits. */
class LiveCommandTest {
    private final Scan scan = Fixtures.scanOf(Phantom.HEART, 16, 12, 3).scan();

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    @Test
    void aFolderThatFillsSlowlyAndOutOfOrderGivesTheScansPixels() {
        Deque<Runnable> scanner = new ArrayDeque<>();
        for (int frame : new int[] {0, 1, 3, 2, 4, 5, 6, 7, 8, 9, 10, 11}) {
            scanner.add(() -> write(frame, 0.6));
            scanner.add(() -> write(frame, 1));
        }
        TomographyCommand command = live(folder, 1);
        command.run(whileWaiting(
                () -> Optional.ofNullable(scanner.poll()).ifPresent(Runnable::run), new Fixtures.Warnings()));
        Fixtures.assertSamePixels(result(scan), output(command));
    }

    @Test
    void brokenAndAbsentFilesAreLostFrames() {
        IntStream.range(0, 12).filter(frame -> frame != 7).forEach(frame -> write(frame, frame == 4 ? 0.5 : 1));
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        TomographyCommand command = live(folder, 0.1);
        command.run(warnings);
        Movie values = Movie.copyOf(scan.sinograms());
        Arrays.fill(values.plane(4), Float.NaN);
        Arrays.fill(values.plane(7), Float.NaN);
        Fixtures.assertSamePixels(result(new Scan(values, scan.geometry())), output(command));
        assertTrue(warnings.toString().contains("frame4.tif")
                && warnings.toString().contains("frame8.tif"));
    }

    @Test
    void bareFilesTakeTheGeometryKeys() throws IOException {
        for (int frame = 0; frame < 12; frame++) {
            Fixtures.save(Images.of("bare", scan.frame(frame).sinograms()), folder.resolve(frame + ".tif"));
        }
        Fixtures.assertRefused("geometry", () -> live(folder, 0).run(Progress.NONE));
        TomographyCommand command = live(folder, 0);
        command.setInput(
                "angles",
                Files.writeString(
                        elsewhere.resolve("angles.csv"),
                        scan.geometry().angles().toString()));
        command.run(Progress.NONE);
        Fixtures.assertSamePixels(result(scan), output(command));
    }

    @Test
    void theResultGrowsAndACancelSavesTheFinishedFrames() {
        IntStream.range(0, 12).forEach(frame -> write(frame, 1));
        TomographyCommand command = live(folder, 100);
        command.setInput("output", elsewhere.resolve("movie.tif"));
        List<Integer> sizes = new ArrayList<>();
        command.setViewer(soFar -> {
            sizes.add(soFar.getNFrames());
            if (sizes.size() == 3) {
                command.cancel("Enough");
            }
        });
        command.run(Progress.NONE);
        assertEquals(List.of(1, 2, 3), sizes);
        Fixtures.assertSamePixels(
                Hyperstack.of(new Shape(16, 16, 1, 3), result(scan)::plane),
                Fixtures.planes(elsewhere.resolve("movie.tif")));
    }

    @Test
    void aCancelWithinAFrameDropsThatFrameAndKeepsTheLaggingOnes() {
        IntStream.range(0, 4).forEach(frame -> write(frame, 1));
        TomographyCommand shorter = live(folder, 0);
        shorter.setInput("lag", 2);
        shorter.run(Progress.NONE);
        IntStream.range(4, 8).forEach(frame -> write(frame, 1));
        TomographyCommand stopped = live(folder, 0);
        stopped.setInput("lag", 2);
        AtomicInteger shown = new AtomicInteger();
        stopped.setViewer(soFar -> shown.incrementAndGet());
        stopped.run(new Progress() {
            @Override
            public void update(String stage, double fraction) {
                // The fifth frame is read before the cancel is noticed.
                if (shown.get() == 2) {
                    stopped.cancel("Enough");
                }
            }

            @Override
            public void warn(String message) {}
        });
        Fixtures.assertSamePixels(Images.planes((ImagePlus) shorter.getOutput("output")), Images.planes((ImagePlus)
                stopped.getOutput("output")));
    }

    private void write(int frame, double share) {
        try {
            byte[] bytes = Files.readAllBytes(
                    Fixtures.save(StoredGeometry.image("frame", scan.frame(frame)), elsewhere.resolve("whole.tif")));
            Files.write(folder.resolve("frame" + frame + ".tif"), Arrays.copyOf(bytes, (int) (share * bytes.length)));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Progress whileWaiting(Runnable action, Progress rest) {
        return new Progress() {
            @Override
            public void update(String stage, double fraction) {
                action.run();
            }

            @Override
            public void warn(String message) {
                rest.warn(message);
            }
        };
    }

    private static TomographyCommand live(Object input, double timeout) {
        TomographyCommand command = Commands.named("live");
        Map.of("input", input, "size", 16, "pixel", 1, "timeout", timeout).forEach(command::setInput);
        return command;
    }

    private static Hyperstack result(Scan whole) {
        TomographyCommand command = live(StoredGeometry.image("scan", whole), 0);
        command.run(Progress.NONE);
        return output(command);
    }

    private static Hyperstack output(TomographyCommand command) {
        return Images.planes((ImagePlus) command.getOutput("output"));
    }
}
