package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dyntomo.base.Words;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Shape;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportNxTomoTest {
    private static final Shape SHAPE = new Shape(9, 3, 2, 1);
    private static final int[] PLAIN = {2, 2, 1, 1, 0, 0, 0};

    private final Samples samples;

    private WritableGroup entry;
    private WritableGroup instrument;
    private WritableGroup detector;
    private WritableGroup sample;

    ImportNxTomoTest(@TempDir Path folder) {
        samples = new Samples(folder);
    }

    @ParameterizedTest
    @CsvSource({
        "x_rotation_axis_pixel_position, Full, -1.5, 2.5, false",
        "x_rotation_axis_pixel_position, Full, 0, 4, false",
        "x_rotation_axis_pixel_position, Full, NaN, 4, false",
        "estimated_cor_from_motor, Half, 3.5, 7.5, false",
        "x_rotation_axis_pixel_position, Full, 4.5, 4.5, true",
        "x_rotation_axis_pixel_position, Full, 80, 4, true",
        "x_rotation_axis_pixel_position, Half, NaN, 4, true"
    })
    void theAxisIsAnOffsetUnlessOnlyABinMakesSense(
            String name, String field, double stored, double axis, boolean warns) {
        Path file = file(PLAIN, () -> {
            detector.putDataset(name, stored);
            detector.putDataset("field_of_view", field);
        });
        Samples.Result result = samples.imported(file);
        assertEquals(axis, result.scan().geometry().detector().axis());
        assertEquals(warns, result.messages().contains("give axis"), result.messages());
        assertEquals(
                "1", samples.imported(file, "axis=1").assertQuiet().printed().get("axis"));
    }

    @Test
    void aParallelBeamHasThePixelAtTheSampleAndAFanThatOfTheDetector() {
        Path file = file(PLAIN, () -> {
            detector.putDataset("x_pixel_size", 6.0);
            detector.putDataset("y_pixel_size", 12.0);
            detector.putDataset("distance", 2.0).putAttribute("units", "m");
            instrument.putGroup("source").putDataset("distance", -1.0).putAttribute("unit", "m");
            sample.putDataset("x_pixel_size", 2e-6).putAttribute("units", "m");
            sample.putDataset("y_pixel_size", 4e-6).putAttribute("units", "m");
        });
        Geometry parallel = samples.imported(file).assertQuiet().scan().geometry();
        assertEquals(List.of(0.002, 0.004), List.of(parallel.detector().pitch(), parallel.rowPitch()));
        Geometry fan = samples.imported(file, "beam=fan").scan().geometry();
        assertEquals(List.of(0.006, 0.012), List.of(fan.detector().pitch(), fan.rowPitch()));
        assertEquals(new FanBeam(1000, 3000), fan.beam());
        Geometry cone = samples.imported(file, "beam=cone").assertQuiet().scan().geometry();
        assertEquals(List.of(0.006, 0.012), List.of(cone.detector().pitch(), cone.rowPitch()));
        assertEquals(new FanBeam(1000, 3000).withCone(true), cone.beam());
        assertEquals(2, samples.imported(file, "pitch=1").scan().geometry().rowPitch());
    }

    @ParameterizedTest
    @CsvSource({
        "1.2, , x_flipped, LEFT_RIGHT",
        "1.2, , y_flipped, UP_DOWN",
        "1.4, , rz, LEFT_RIGHT",
        "1.4, , ry, UP_DOWN",
        "1.4, , rx, BOTH",
        "2.0, , ry, LEFT_RIGHT",
        "2.0, , rx, UP_DOWN",
        "2.0, , rz, BOTH",
        "1.5, McStas, ry, LEFT_RIGHT",
        "2.0, ESRF, ry, UP_DOWN"
    })
    void flipsAreUndone(double version, String axes, String mark, Flip flip) {
        Path file = file(PLAIN, flip, index -> 1000, () -> {
            entry.putAttribute("version", version);
            if (axes != null) {
                entry.putAttribute("NeXus_Coordinate_System", axes);
            }
            if (mark.endsWith("flipped")) {
                detector.putDataset(mark, 1);
            } else {
                WritableGroup steps = detector.putGroup("transformations");
                Stream.of("rx", "ry", "rz").forEach(name -> steps.putDataset(name, name.equals(mark) ? 180.0 : 0.0));
            }
        });
        Samples.Result result = samples.imported(file).assertQuiet();
        Samples.assertIntegrals(SHAPE, result.scan().sinograms());
        assertEquals(Words.of(flip), result.printed().get("flip"));
    }

    @Test
    void aFadingBeamIsFollowedBetweenRunsOfFlatsAndAlignmentViewsAreLeftOut() {
        int[] keys = {2, 1, 1, 0, 0, 1, -1, 3, 0, 1, 1, -1};
        Path file = file(keys, Flip.NEITHER, index -> 1000 - 30 * index, () -> {});
        Samples.Result result = samples.imported(file).assertQuiet();
        Samples.assertIntegrals(SHAPE, result.scan().sinograms());
        assertArrayEquals(
                new double[] {30, 40, 80}, result.scan().geometry().angles().ofFrame(0));
    }

    @Test
    void theSequenceNumbersSayWhenAFlatWasTaken() {
        int[] sequence = {0, 1, 5, 2, 3, 4};
        Path file = file(
                new int[] {2, 1, 1, 0, 0, 0},
                Flip.NEITHER,
                index -> 1000 - 30 * sequence[index],
                () -> detector.putDataset("sequence_number", sequence));
        Samples.assertIntegrals(SHAPE, samples.imported(file).scan().sinograms());
    }

    @Test
    void whatChangesTheImageAndIsNotFollowedGetsAWarning() {
        Samples.Result result = samples.imported(file(PLAIN, () -> {
            detector.putDataset("x_pixel_size", 10.0);
            detector.putGroup("transformations").putDataset("rx", 0.4);
            detector.putDataset("count_time", new double[] {1, 1, 1, 1, 2, 2, 2});
            sample.putDataset("x_translation", new double[] {0, 0, 5, 5, 0, 0.1, 0})
                    .putAttribute("units", "mm");
            // Moving the sample out for the flats is sound.
            sample.putDataset("y_translation", new double[] {0, 0, 5, 5, 0, 0, 0})
                    .putAttribute("units", "mm");
        }));
        List.of("turned by 0.4", "count_time", "x_translation").forEach(result::assertSaid);
        assertFalse(result.messages().contains("y_translation"), result.messages());
    }

    private Path file(int[] keys, Runnable more) {
        return file(keys, Flip.NEITHER, index -> 1000, more);
    }

    /** A picture for each control key, under a beam that may change with the picture's index. */
    private Path file(int[] keys, Flip flip, IntToDoubleFunction beam, Runnable more) {
        return samples.hdf5(root -> {
            entry = root.putGroup("entry0000");
            instrument = entry.putGroup("instrument");
            detector = instrument.putGroup("detector");
            sample = entry.putGroup("sample");
            detector.putDataset("image_key_control", keys);
            detector.putDataset(
                    "image_key",
                    Arrays.stream(keys).map(key -> Math.max(0, key)).toArray());
            detector.putDataset("data", Samples.cube(keys.length, 2, 9, at -> {
                int bin = flip.reversesBins() ? 8 - at[2] : at[2];
                int row = flip.reversesRows() ? 1 - at[1] : at[1];
                int view = (int)
                        Arrays.stream(keys, 0, at[0]).filter(key -> key == 0).count();
                double open = beam.applyAsDouble(at[0]) * (1 + 0.02 * bin + 0.1 * row);
                return 50
                        + bin
                        + open
                                * switch (keys[at[0]]) {
                                    case 0 -> Math.exp(-Samples.integral(bin, view, row));
                                    case 1 -> 1;
                                    case 2 -> 0;
                                    default -> 0.5;
                                };
            }));
            sample.putDataset(
                    "rotation_angle",
                    IntStream.range(0, keys.length).map(index -> 10 * index).toArray());
            more.run();
        });
    }
}
