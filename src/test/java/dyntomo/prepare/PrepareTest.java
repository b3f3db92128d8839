package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PrepareTest {
    private static final int BINS = 96;

    private final Scan clean = faint(Fixtures.scanOf(Phantom.HEART, 64, 1, 90).scan());

    @Test
    void flatsAndDarksInEitherLayoutGiveTheLineIntegralsBack() {
        IntToDoubleFunction flat = bin -> 3000 + 400 * Math.sin(bin);
        IntToDoubleFunction dark = bin -> 100 + bin % 5;
        Scan one = changed(
                clean,
                (bin, value) -> dark.applyAsDouble(bin)
                        + (flat.applyAsDouble(bin) - dark.applyAsDouble(bin)) * Math.exp(-value));
        Scan counts = new Scan(
                Hyperstack.of(
                        new Shape(BINS, 90, 3, 1), index -> one.sinograms().plane(0)),
                one.geometry());
        Scan result = Corrections.lineIntegrals(
                counts, field(new Shape(BINS, 3, 1, 4), flat), field(new Shape(BINS, 5, 3, 1), dark));
        assertArrayEquals(clean.sinograms().plane(0), result.sinograms().plane(2), 1e-5f);
        Fixtures.assertRefused(
                "flat", () -> Corrections.lineIntegrals(counts, field(new Shape(BINS, 3, 3, 1), flat), null));
    }

    @Test
    void rawCountsAreNoticedAndTheMarginsStandInForAFlat() {
        Scan counts = changed(clean, (bin, value) -> bin == 40 ? 0 : 5000 * Math.exp(-value));
        Fixtures.Warnings warnings = new Fixtures.Warnings();
        Symptoms.of(counts).warn(warnings);
        assertTrue(warnings.toString().contains("Prepare Sinogram"));
        assertEquals(new Symptoms(false, false, 0), Symptoms.of(clean));

        Scan result = Corrections.lineIntegrals(counts, null, null);
        assertEquals(0, Fixtures.error(result.sinograms(), clean.sinograms()), 0.01);
        assertEquals(1.0 / BINS, Symptoms.of(result).missing(), 1e-9);
    }

    @Test
    void deadAndHotBinsAloneAreMarked() {
        Scan broken = changed(clean, (bin, value) -> bin == 30 ? 2 : bin == 55 ? value - 0.3 : value);
        float[] view = Corrections.mended(broken, true, false, Progress.NONE)
                .sinograms()
                .plane(0);
        assertArrayEquals(
                new int[] {30, 55},
                IntStream.range(0, BINS).filter(bin -> Float.isNaN(view[bin])).toArray());
    }

    @Test
    void ringsShrink() {
        double[] offsets = new Random(2)
                .doubles(BINS)
                .map(chance -> chance < 0.08 ? 0.05 : chance > 0.92 ? -0.05 : 0)
                .toArray();
        Scan ringed = changed(clean, (bin, value) -> value + offsets[bin]);
        double before = Fixtures.error(ringed.sinograms(), clean.sinograms());
        double after = Fixtures.error(
                Corrections.mended(ringed, false, true, Progress.NONE).sinograms(), clean.sinograms());
        assertTrue(after < 0.5 * before, after + " of " + before);
    }

    @Test
    void splitAndThinnedViewsKeepTheirAngles() {
        Movie labelled = new Movie(new Shape(2, 11, 2, 1));
        IntStream.range(0, 22).forEach(ray -> labelled.plane(1)[ray] = 30 * Math.floorDiv(ray, 2));
        Scan rotation =
                new Scan(labelled, new Geometry(new ParallelBeam(), new Detector(2, 1), Angles.turning(11, 1, 330, 0)));
        Scan split = Cuts.split(rotation, 4);
        assertEquals(new Shape(2, 4, 2, 3), split.shape());
        assertTrue(Float.isNaN(split.sinograms().plane(5)[7]));
        Scan thinned = Cuts.rows(Cuts.thinned(split, 2), 2, 2);
        assertEquals(
                new Angles(new double[] {0, 60}, new double[] {150, 210}, new double[] {240, 270}),
                thinned.geometry().angles());
        for (int frame = 0; frame < 3; frame++) {
            assertEquals(
                    thinned.geometry().angles().ofFrame(frame)[1],
                    thinned.sinograms().plane(frame)[2]);
        }
    }

    private static Scan faint(Scan scan) {
        return new Scan(Fixtures.scaled(0.03, scan.sinograms()), scan.geometry());
    }

    private static Hyperstack field(Shape shape, IntToDoubleFunction level) {
        return Hyperstack.of(
                shape,
                index -> Vectors.toFloats(IntStream.range(0, shape.planeSize())
                        .mapToDouble(ray -> level.applyAsDouble(ray % BINS))
                        .toArray()));
    }

    private static Scan changed(Scan scan, BiFunction<Integer, Double, Double> change) {
        Movie values = Movie.copyOf(scan.sinograms());
        float[] plane = values.plane(0);
        for (int ray = 0; ray < plane.length; ray++) {
            plane[ray] = change.apply(ray % BINS, (double) plane[ray]).floatValue();
        }
        return new Scan(values, scan.geometry());
    }
}
