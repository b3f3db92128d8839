package dyntomo.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Images;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Frame;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import dyntomo.simulate.Phantom;
import dyntomo.simulate.Simulation;
import ij.ImagePlus;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BaselinesTest {
    private static final int SIZE = 16;

    private final Simulation moving = Fixtures.scanOf(Phantom.HEART, SIZE, 3, 30);

    @ParameterizedTest
    @CsvSource({
        "static, fbp",
        "static, tikhonov",
        "static, reduced-tikhonov",
        "static, reduced-bayes",
        "static, tv",
        "all-at-once, l1",
        "all-at-once, tv",
        "all-at-once, flow"
    })
    void thePrintedChoicesRepeatTheResultOnOneThread(String name, String method) {
        TomographyCommand first = run(name, moving.scan(), Map.of("method", method));
        double error = Fixtures.error(planes(first), moving.truth());
        assertTrue(error < 0.25, "error " + error);
        Map<String, String> printed = ((Report) first.getOutput("report")).entries();
        Fixtures.assertSamePixels(
                planes(first), Parallelization.runSingleThreaded(() -> planes(run(name, moving.scan(), printed))));
    }

    @ParameterizedTest
    @CsvSource({"static, tikhonov", "static, tv", "all-at-once, l1", "all-at-once, tv"})
    void theChosenWeightFollowsTheUnits(String name, String method) {
        Geometry geometry = moving.scan().geometry();
        Scan finer = new Scan(moving.scan().sinograms(), geometry.withDetector(new Detector(SIZE * 3 / 2, 0.001)));
        float[] plain =
                planes(run(name, moving.scan(), Map.of("method", method))).plane(1);
        float[] scaled = planes(run(name, finer, Map.of("method", method, "pixel", "0.001")))
                .plane(1);
        assertArrayEquals(Vectors.toDoubles(plain), Vectors.scaled(0.001, Vectors.toDoubles(scaled)), 0.02);
    }

    /** At full rank the reduced estimate is the plain one. */
    @ParameterizedTest
    @ValueSource(strings = {"tikhonov", "reduced-tikhonov"})
    void tikhonovSolvesTheNormalEquationsOfAWindowWithAMissingRay(String method) {
        moving.scan().sinograms().plane(1)[12] = Float.NaN;
        SimpleMatrix normal = SimpleMatrix.identity(SIZE * SIZE).scale(4);
        SimpleMatrix side = new SimpleMatrix(SIZE * SIZE, 1);
        for (Frame frame : Fixtures.problemOf(moving).row(0).subList(1, 3)) {
            SimpleMatrix forward = new SimpleMatrix(frame.values().length, SIZE * SIZE);
            SimpleMatrix data = new SimpleMatrix(frame.values().length, 1);
            IntStream.range(0, frame.values().length).filter(frame::isMeasured).forEach(ray -> {
                frame.projector().trace(ray, (pixel, weight) -> forward.set(ray, pixel, weight));
                data.set(ray, frame.values()[ray]);
            });
            normal = normal.plus(forward.transpose().mult(forward));
            side = side.plus(forward.transpose().mult(data));
        }
        Map<String, String> options = new HashMap<>(Map.of("method", method, "gamma", "2", "window", "2"));
        if (method.startsWith("reduced")) {
            options.put("rank", "256");
        }
        assertArrayEquals(
                Vectors.toFloats(normal.solve(side).getDDRM().data),
                planes(run("static", moving.scan(), options)).plane(2),
                1e-3f);
    }

    @ParameterizedTest
    @CsvSource({"static, fbp", "static, tikhonov", "static, reduced-bayes", "static, tv", "all-at-once, flow"})
    void aDroppedFrameLeavesNoNaN(String name, String method) {
        Arrays.fill(moving.scan().sinograms().plane(1), Float.NaN);
        Hyperstack result = planes(run(name, moving.scan(), Map.of("method", method)));
        for (int frame = 0; frame < 3; frame++) {
            assertTrue(Arrays.stream(Vectors.toDoubles(result.plane(frame))).allMatch(Double::isFinite));
        }
    }

    @Test
    void badSettingsAreRefusedByName() {
        Scan scan = moving.scan();
        Fixtures.assertRefused("does not use rank", () -> run("static", scan, Map.of("rank", "10")));
        Fixtures.assertRefused("window", () -> run("static", scan, Map.of("window", "0")));
        Fixtures.assertRefused("gamma", () -> run("static", scan, Map.of("method", "tikhonov", "gamma", "0")));
        Fixtures.assertRefused("weight", () -> run("static", scan, Map.of("method", "tv", "weight", "-1")));
        Fixtures.assertRefused("weight", () -> run("all-at-once", scan, Map.of("weight", "-1")));
        Fixtures.assertRefused("iterations", () -> run("all-at-once", scan, Map.of("iterations", "0")));
        Fixtures.assertRefused("MB", () -> run("all-at-once", scan, Map.of("size", "16384")));
    }

    private static TomographyCommand run(String name, Scan scan, Map<String, String> options) {
        TomographyCommand command = Commands.named(name);
        Map.of("input", StoredGeometry.image("scan", scan), "size", SIZE, "pixel", 1)
                .forEach(command::setInput);
        options.forEach(command::setInput);
        command.run(Progress.NONE);
        return command;
    }

    private static Hyperstack planes(TomographyCommand command) {
        return Images.planes((ImagePlus) command.getOutput("output"));
    }
}
