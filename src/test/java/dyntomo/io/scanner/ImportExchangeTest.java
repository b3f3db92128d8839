package dyntomo.io.scanner;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.scan.Geometry;
import dyntomo.scan.Shape;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImportExchangeTest {
    private static final Shape SHAPE = new Shape(5, 4, 2, 1);
    private static final double FLAT = 1000;
    private static final double DARK = 100;

    private final Samples samples;

    ImportExchangeTest(@TempDir Path folder) {
        samples = new Samples(folder);
    }

    @Test
    void theSettingsStandInForThetaTheDarkAndTheFlat() {
        Samples.Result result =
                samples.imported(file(4, true, List.of(), List.of())).assertQuiet();
        Samples.assertIntegrals(SHAPE, result.scan().sinograms());
        Geometry geometry = result.scan().geometry();
        assertArrayEquals(new double[] {10, -35, -80, -125}, geometry.angles().ofFrame(0));
        assertEquals(List.of(0.00069, "mm"), List.of(geometry.detector().pitch(), geometry.unit()));
        samples.imported(file(6, true, List.of(), List.of())).assertSaid("num_angles is 6");
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(true, List.of(0.0), List.of(DARK), "1 of 1 flats is empty"),
                Arguments.of(true, List.of(FLAT), List.of(0.0), "file states, 100, is used"),
                Arguments.of(true, List.of(FLAT), List.of(FLAT, FLAT), "2 of 2 darks are as bright"),
                Arguments.of(true, List.of(DARK), List.of(DARK), "beam had been off"),
                Arguments.of(false, List.of(FLAT, 0.0, FLAT), List.of(DARK), "empty, and left out: number 2"),
                Arguments.of(false, List.of(FLAT, Double.NaN), List.of(DARK), "1 of 2 flats is empty"),
                Arguments.of(false, List.of(DARK + 3, FLAT), List.of(DARK), "beam had been off"),
                Arguments.of(false, List.of(FLAT), List.of(DARK, 0.0), "1 of 2 darks is empty"),
                Arguments.of(false, List.of(FLAT), List.of(FLAT, FLAT, DARK), "shutter had been open"),
                Arguments.of(false, List.of(FLAT), List.of(DARK, 2 * DARK), "shutter had been open"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFlatOrDarkThatIsNoneIsLeftOut(boolean levels, List<Double> flats, List<Double> darks, String warning) {
        Samples.Result result = samples.imported(file(4, levels, flats, darks));
        Samples.assertIntegrals(SHAPE, result.scan().sinograms());
        result.assertSaid(warning);
    }

    @Test
    void soundFieldsGetNoWarning() {
        Samples.Result uneven = samples.imported(file(4, false, List.of(0.8 * FLAT, 1.2 * FLAT), List.of(98.0, 102.0)));
        Samples.assertIntegrals(SHAPE, uneven.assertQuiet().scan().sinograms());
        // A detector that counts photons has darks of zeros.
        samples.imported(file(4, false, List.of(FLAT), List.of(0.0, 0.0))).assertQuiet();
    }

    @ParameterizedTest
    @CsvSource({"180, 0", "180, 4", "360, 0.5", "360, -5", "60, 4"})
    void anAxisThatIsPlainlyOffGetsAWarning(double span, double offset) {
        Path file = samples.hdf5(root -> {
            WritableGroup exchange = root.putGroup("exchange");
            exchange.putDataset(
                    "theta",
                    IntStream.range(0, 60).mapToDouble(view -> view * span / 60).toArray());
            exchange.putDataset("data_white", Samples.cube(1, 1, 48, at -> FLAT));
            exchange.putDataset("data", Samples.cube(60, 1, 48, at -> {
                double fromDisc = at[2] - 23.5 - offset - 6 * Math.sin(Math.toRadians(at[0] * span / 60) + 1);
                return FLAT * Math.exp(-0.1 * Math.sqrt(Math.max(0, 64 - fromDisc * fromDisc)));
            }));
        });
        Samples.Result result = samples.imported(file);
        if (Math.abs(offset) < 1 || span < 180) {
            result.assertQuiet();
        } else {
            String suggested = result.messages().replaceFirst("(?s).*import with axis=(\\S+)\\..*", "$1");
            assertEquals(23.5 + offset, Double.parseDouble(suggested), 0.3);
            samples.imported(file, "axis=" + suggested).assertQuiet();
        }
    }

    @Test
    void inspectTellsWhatImportWouldRead() {
        Map<String, String> printed =
                samples.inspected(file(4, true, List.of(FLAT, FLAT), List.of())).printed();
        assertEquals(
                List.of("5", "4", "2", "1", "2", "100", "0.00069", "0.00069", "2", "135"),
                Stream.of("bins views rows frames flats dark_level pitch row_pitch axis angle_range".split(" "))
                        .map(printed::get)
                        .toList());
    }

    private Path file(int planned, boolean levels, List<Double> flats, List<Double> darks) {
        return samples.hdf5(root -> {
            WritableGroup exchange = root.putGroup("exchange");
            exchange.putDataset(
                    "data",
                    Samples.cube(
                            4, 2, 5, at -> DARK + (FLAT - DARK) * Math.exp(-Samples.integral(at[2], at[0], at[1]))));
            Map.of("data_white", flats, "data_dark", darks).forEach((name, values) -> {
                if (!values.isEmpty()) {
                    exchange.putDataset(name, Samples.cube(values.size(), 2, 5, at -> values.get(at[0])));
                }
            });
            WritableGroup settings = root.putGroup("process").putGroup("acquisition");
            settings.putGroup("flat_fields").putDataset("flat_field_value", new double[] {levels ? FLAT : 0});
            settings.putGroup("dark_fields").putDataset("dark_field_value", new double[] {levels ? DARK : 0});
            WritableGroup rotation = settings.putGroup("rotation");
            rotation.putDataset("rotation_start", new double[] {10});
            rotation.putDataset("rotation_step", new double[] {-45});
            rotation.putDataset("num_angles", new int[] {planned});
            root.putGroup("measurement")
                    .putGroup("instrument")
                    .putGroup("detection_system")
                    .putGroup("objective")
                    .putDataset("resolution", new double[] {0.69});
        });
    }
}
