package dyntomo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.Images;
import dyntomo.io.PictureFile;
import dyntomo.io.Tiffs;
import dyntomo.linalg.Vectors;
import dyntomo.measure.Comparison;
import dyntomo.projector.Problem;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.shell.Shell;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import ij.ImagePlus;
import java.awt.GraphicsEnvironment;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Scans, measures and runs that many tests need. */
public final class Fixtures {
    /** What a run of the shell gave. */
    public record Outcome(int status, Map<String, String> printed, String messages) {
        public double number(String key) {
            return Double.parseDouble(printed.get(key));
        }
    }

    private Fixtures() {}

    /** A phantom in a parallel beam, with 1 % noise. */
    public static Simulation scanOf(Phantom phantom, int size, int frames, Angles angles) {
        Geometry geometry = new Geometry(new ParallelBeam(), new Detector(size * 3 / 2, 1), angles);
        return Simulation.of(phantom, new Grid(size, 1), frames, geometry, Progress.NONE)
                .withNoise(0.01, 5);
    }

    /** The same, with views that turn by the golden section. */
    public static Simulation scanOf(Phantom phantom, int size, int frames, int views) {
        return scanOf(phantom, size, frames, Angles.golden(views, frames, 180));
    }

    /** A scan with several detector rows, each of which sees a denser object than the one before. */
    public static Scan rowsOf(Scan scan, int rows) {
        Shape one = scan.shape();
        return new Scan(
                Hyperstack.of(
                        new Shape(one.width(), one.height(), rows, one.steps()),
                        plane -> scaled(1 + 0.1 * (plane % rows), scan.sinograms())
                                .plane(plane / rows)),
                scan.geometry());
    }

    public static Problem problemOf(Simulation simulation) {
        return Problem.of(simulation.scan(), new Grid(simulation.truth().shape().width(), 1));
    }

    /** The relative error, averaged over planes. */
    public static double error(Hyperstack result, Hyperstack truth) {
        return Comparison.of(result, truth, Progress.NONE).relativeError();
    }

    /** The relative error of all planes together, some of which may be empty. */
    public static double volumeError(Hyperstack result, Hyperstack truth) {
        assertEquals(truth.shape(), result.shape());
        double missed = 0;
        double all = 0;
        for (int index = 0; index < truth.shape().planes(); index++) {
            double[] right = Vectors.toDoubles(truth.plane(index));
            double[] apart = Vectors.minus(Vectors.toDoubles(result.plane(index)), right);
            missed += Vectors.dot(apart, apart);
            all += Vectors.dot(right, right);
        }
        return Math.sqrt(missed / all);
    }

    public static double error(Path result, Path truth) {
        return error(planes(result), planes(truth));
    }

    public static Hyperstack planes(Path file) {
        return Images.planes(PictureFile.open(file).image());
    }

    public static Hyperstack scaled(double factor, Hyperstack planes) {
        return Hyperstack.of(
                planes.shape(),
                index -> Vectors.toFloats(Vectors.scaled(factor, Vectors.toDoubles(planes.plane(index)))));
    }

    public static void assertSamePixels(Hyperstack expected, Hyperstack actual) {
        assertEquals(expected.shape(), actual.shape());
        for (int index = 0; index < expected.shape().planes(); index++) {
            assertArrayEquals(expected.plane(index), actual.plane(index), "plane " + index);
        }
    }

    public static Path save(ImagePlus image, Path file) {
        try (OutputStream stream = Files.newOutputStream(file)) {
            Tiffs.write(image, stream);
            return file;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Runs the shell in this process. */
    public static Outcome attempt(String... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = new Shell(
                        new PrintStream(out, true, StandardCharsets.UTF_8),
                        new PrintStream(err, true, StandardCharsets.UTF_8))
                .run(List.of(words));
        Map<String, String> printed = new LinkedHashMap<>();
        out.toString(StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.split("=", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> printed.put(parts[0].strip(), parts[1]));
        return new Outcome(status, printed, err.toString(StandardCharsets.UTF_8));
    }

    /** Runs the shell, which must succeed. */
    public static Outcome run(String... words) {
        Outcome outcome = attempt(words);
        assertEquals(0, outcome.status, outcome.messages);
        return outcome;
    }

    public static void assertRefused(String cause, Runnable job) {
        String message = assertThrows(BadInputException.class, job::run).getMessage();
        assertTrue(message.contains(cause), message);
    }

    /** A file of the outside data. The test is skipped without it. */
    public static Path outside(String name) {
        String folder = System.getProperty("dyntomo.data", "");
        assumeFalse(folder.isEmpty(), "Needs -Ddyntomo.data");
        return Path.of(folder, name);
    }

    /** Skips the test without a display. */
    public static void assumeDisplay() {
        assumeFalse(GraphicsEnvironment.isHeadless(), "Needs a display");
    }

    /** Keeps the warnings of a job. */
    public static final class Warnings implements Progress {
        private final List<String> messages = Collections.synchronizedList(new ArrayList<>());

        @Override
        public void update(String stage, double fraction) {}

        @Override
        public void warn(String message) {
            messages.add(message);
        }

        @Override
        public String toString() {
            return String.join("\n", messages);
        }
    }
}
