package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Ellipses;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.PerView;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StageTest {
    private static final Geometry HALF_TURN = Ellipses.parallel(Angles.turning(60, 1, 180, 0));

    @TempDir
    Path folder;

    /** Exact views of soft balls, on a detector whose pixels lie where the manual says. */
    private static Scan balls(Geometry geometry, int rows) {
        double[][] balls = {{6, -3, 8, 4}, {-8, 5, -7, 5}, {2, 9, 0, 3}, {-3, -8, 13, 3}, {5, 4, -14, 4}};
        double roll = Math.toRadians(geometry.alignment().roll());
        double[] angles = geometry.radians(0);
        return new Scan(
                Hyperstack.of(new Shape(Ellipses.BINS, angles.length, rows, 1), row -> {
                    double[] plane = new double[Ellipses.BINS * angles.length];
                    Arrays.setAll(plane, ray -> {
                        double along = geometry.detector().position(ray % Ellipses.BINS);
                        double up = (geometry.alignment().levelRow(rows) - row) * geometry.rowPitch();
                        double across = along * Math.cos(roll) - up * Math.sin(roll);
                        double height = along * Math.sin(roll) + up * Math.cos(roll);
                        double angle = angles[ray / Ellipses.BINS];
                        return Arrays.stream(balls)
                                .mapToDouble(ball -> Math.exp(
                                        -(Math.pow(across - ball[0] * Math.cos(angle) - ball[1] * Math.sin(angle), 2)
                                                        + Math.pow(height - ball[2], 2))
                                                / (ball[3] * ball[3])))
                                .sum();
                    });
                    return Vectors.toFloats(plane);
                }),
                geometry);
    }

    @ParameterizedTest
    @CsvSource({"3, false, 1", "-1.5, true, 1", "2, false, 1.5", "0, false, 1"})
    void aRollIsFoundAndTakenOut(double roll, boolean mirrored, double rowPitch) {
        Geometry upright = HALF_TURN
                .withDetector(new Detector(Ellipses.BINS, 1, 28.4, mirrored))
                .withRowPitch(rowPitch);
        Scan rolled = balls(upright.withAlignment(new Alignment(roll, null, null)), 40);
        Hyperstack level = balls(upright, 40).sinograms();
        for (int row = 8; row < 32; row++) {
            assertArrayEquals(level.plane(row), rolled.upright().sinograms().plane(row), 0.015f);
        }
        Geometry found = Stage.calibrate(
                        rolled.with(upright.withDetector(upright.detector().withAxis(27.5))), false, Progress.NONE)
                .geometry();
        assertEquals(roll, found.alignment().roll(), roll == 0 ? 0 : 0.2);
        assertEquals(28.4, found.detector().axis(), 0.1);
    }

    /** The scan of views that each have an axis of their own. */
    private static Scan shaken(Ellipses scene, Geometry geometry, double[][] shifts) {
        Scan scan = scene.scan(geometry);
        for (int frame = 0; frame < shifts.length; frame++) {
            for (int view = 0; view < shifts[frame].length; view++) {
                Detector moved =
                        geometry.detector().withAxis(geometry.detector().axis() + shifts[frame][view]);
                int moment = frame;
                Scan one = new Ellipses(unused -> scene.ofFrame().apply(moment))
                        .scan(geometry.withDetector(moved)
                                .withAngles(new Angles(
                                        new double[] {geometry.angles().ofFrame(frame)[view]})));
                System.arraycopy(
                        one.sinograms().plane(0), 0, scan.sinograms().plane(frame), view * moved.bins(), moved.bins());
            }
        }
        return scan;
    }

    /** Shifts that no motion of the object could mimic. */
    private static double[][] jitter(int frames, int views) {
        double[][] shifts = new double[frames][views];
        for (int number = 0; number < frames * views; number++) {
            shifts[number / views][number % views] = Math.sin(2.1 * number) + 0.6 * Math.cos(2.9 * number);
        }
        return shifts;
    }

    @ParameterizedTest
    @CsvSource({"60, 1, 56, 0.06", "90, 1, 26, 0.25", "7, 12, 56, 0.2"})
    void eachViewsShiftIsFound(int views, int frames, int bins, double most) {
        Geometry geometry = new Geometry(
                new ParallelBeam(), new Detector(bins, 1), Angles.golden(views, frames, bins < 56 ? 360 : 180));
        double[][] shifts = jitter(frames, views);
        Geometry found = Stage.calibrate(shaken(Ellipses.BODY, geometry, shifts), true, Progress.NONE)
                .geometry();
        double off = found.detector().axis() - geometry.detector().axis();
        double squares = IntStream.range(0, frames * views)
                .mapToDouble(number -> Math.pow(
                        off
                                + found.alignment().shifts().ofFrame(number / views)[number % views]
                                - shifts[number / views][number % views],
                        2))
                .average()
                .orElseThrow();
        assertEquals(0, Math.sqrt(squares), most);
    }

    @ParameterizedTest
    @ValueSource(strings = {"static", "static method=tikhonov", "smooth rank=300", "live"})
    void storedShiftsAreHonoured(String method) {
        Path shaky = Fixtures.save(
                StoredGeometry.image("scan", shaken(Ellipses.BODY, HALF_TURN, jitter(1, 60))),
                folder.resolve("shaky.tif"));
        Path aligned = folder.resolve("aligned.tif");
        Fixtures.run("calibrate", "align=true", "input=" + shaky, "output=" + aligned);
        Fixtures.run("geometry", "unit=mm", "input=" + aligned, "output=" + folder.resolve("again.tif"));
        double[] errors = Stream.of(shaky, folder.resolve("again.tif"))
                .mapToDouble(scan -> {
                    Path result = folder.resolve("result.tif");
                    Fixtures.run((method + " size=40 pixel=1 input=" + scan + " output=" + result).split(" "));
                    return Fixtures.error(Fixtures.planes(result), Ellipses.BODY.truth(Ellipses.GRID, 1));
                })
                .toArray();
        assertTrue(errors[1] < 0.85 * errors[0], Arrays.toString(errors));
    }

    @Test
    void theSampleOfFormatFourOpens() {
        Scan scan = StoredGeometry.scan(PictureFile.open(Path.of("src/test/resources/formats/scan-4.tif"))
                .image());
        assertEquals(
                new Alignment(1.5, 0.25, new PerView(new double[][] {{0.5, -0.25, 0}, {0, 1, -1}})),
                scan.geometry().alignment());
        assertEquals(12000, scan.openBeam());
        assertEquals(new Shape(4, 3, 2, 2), scan.shape());
    }
}
