package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Ellipses;
import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.io.StoredGeometry;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PhysicsTest {
    @TempDir
    Path folder;

    @Test
    void aDiscUnderTwoEnergiesComesOutFlat() {
        Ellipses disc = new Ellipses(frame -> List.of(new double[] {2, -1, 19, 19, 1}));
        Scan thickness = disc.scan(Ellipses.parallel(Angles.turning(40, 1, 180, 0)));
        double[] lengths = Vectors.toDoubles(thickness.sinograms().plane(0));
        float[] bent = Vectors.toFloats(Vectors.map(
                lengths, length -> -Math.log((Math.exp(-0.1 * length) + Math.exp(-0.03 * length)) / 2)));
        Scan hard = thickness.with(Hyperstack.of(thickness.shape(), index -> bent));
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Hardening curve = Hardening.fit(hard, warnings);
        assertEquals("", warnings.toString());
        Hyperstack straight = Fixtures.scaled(0.065, thickness.sinograms());
        assertTrue(Fixtures.error(hard.sinograms(), straight) > 0.2);
        assertEquals(
                0,
                Fixtures.error(Hardening.parse(curve.toString()).applyTo(hard).sinograms(), straight),
                0.05);
        double[] mended = Vectors.toDoubles(curve.applyTo(hard).sinograms().plane(0));
        double slope = Vectors.dot(mended, lengths) / Vectors.dot(lengths, lengths);
        assertArrayEquals(Vectors.scaled(slope, lengths), mended, 0.03);
    }

    @Test
    void aGivenPolynomialIsApplied() {
        Scan scan = Ellipses.BODY.scan(Ellipses.parallel(Angles.turning(3, 1, 180, 0)));
        Path input = Fixtures.save(StoredGeometry.image("scan", scan), folder.resolve("scan.tif"));
        Path output = folder.resolve("ready.tif");
        Fixtures.run("prepare", "hardening=2,0.5", "input=" + input, "output=" + output);
        float value = scan.sinograms().plane(0)[28];
        assertEquals(2 * value + 0.5 * value * value, Fixtures.planes(output).plane(0)[28], 1e-5);
        assertTrue(Fixtures.attempt("prepare", "hardening=0,1", "input=" + input, "output=" + output)
                .messages()
                .contains("hardening=fit"));
        assertTrue(Fixtures.attempt(
                        "prepare", "delta_beta=100", "energy=20", "distance=5", "input=" + input, "output=" + output)
                .messages()
                .contains("true lengths"));
    }

    /** The strip's edges lie along the rows or across them, and a fan sees it at twice the size. */
    @ParameterizedTest
    @CsvSource({"false, 1", "true, 1", "false, 2"})
    void theEdgesOfAStripLoseTheirFresnelFringes(boolean alongRows, int magnification) {
        int count = 256;
        double pitch = 1e-3;
        double wavelength = 1.23984e-6 / 20;
        double distance = 50;
        double deltaBeta = 400;
        double[] integrals = IntStream.range(0, count)
                .mapToDouble(i -> 0.005 * (Math.tanh((i - 90) / 4.0) - Math.tanh((i - 170) / 4.0)))
                .toArray();
        double[][] wave = {
            Vectors.map(integrals, y -> Math.exp(-y / 2) * Math.cos(-deltaBeta * y / 2)),
            Vectors.map(integrals, y -> Math.exp(-y / 2) * Math.sin(-deltaBeta * y / 2))
        };
        FastFourierTransformer.transformInPlace(wave, DftNormalization.STANDARD, TransformType.FORWARD);
        for (int i = 0; i < count; i++) {
            double phase = -Math.PI * wavelength * distance * Math.pow(Math.min(i, count - i) / (count * pitch), 2);
            double real = wave[0][i] * Math.cos(phase) - wave[1][i] * Math.sin(phase);
            wave[1][i] = wave[0][i] * Math.sin(phase) + wave[1][i] * Math.cos(phase);
            wave[0][i] = real;
        }
        FastFourierTransformer.transformInPlace(wave, DftNormalization.STANDARD, TransformType.INVERSE);
        double[] fringed = IntStream.range(0, count)
                .mapToDouble(i -> -Math.log(wave[0][i] * wave[0][i] + wave[1][i] * wave[1][i]))
                .toArray();
        assertTrue(Arrays.stream(fringed).min().orElseThrow() < -0.02);
        Shape shape = alongRows ? new Shape(3, 1, count, 1) : new Shape(count, 1, 3, 1);
        Geometry geometry = new Geometry(
                magnification == 1 ? new ParallelBeam() : new FanBeam(100, 200),
                new Detector(shape.width(), pitch * magnification),
                new Angles(new double[1]),
                false,
                "mm");
        Scan scan = new Scan(
                Hyperstack.of(shape, row -> Vectors.toFloats(alongRows ? Vectors.filled(3, fringed[row]) : fringed)),
                geometry);
        Hyperstack found = new PhaseRetrieval(deltaBeta, 20, distance * magnification, 1)
                .applyTo(scan, Progress.NONE)
                .sinograms();
        for (int i = 0; i < count; i++) {
            assertEquals(integrals[i], alongRows ? found.plane(i)[1] : found.plane(1)[i], 3e-4);
        }
    }
}
