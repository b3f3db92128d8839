package dyntomo.tubes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.linalg.Vectors;
import dyntomo.prepare.Cuts;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.simulate.Simulation;
import dyntomo.simulate.TubePhantom;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TubeTrackingTest {
    private static final int SLICES = 96;
    private static final Geometry PARALLEL =
            new Geometry(new ParallelBeam(), new Detector(64, 1), Angles.turning(4, 1, 180, 0));
    private static final Geometry FAN = new Geometry(
            new FanBeam(6, 13, 0.5, -0.4, 5), new Detector(80, 0.1), Angles.golden(5, SLICES, 360), false, "mm");

    @ParameterizedTest
    @EnumSource
    void everyMethodTracksOneTube(TubeTracking.Method method) {
        List<Tube> truth = TubePhantom.draw(1, SLICES, 64, 1, 3);
        assertFound(truth, track(method, false, 1.0, scan(truth, PARALLEL, 8)), 0.6);
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 1", "AUTO, 2", "AUTO, 3", "HIERARCHICAL, 1", "HIERARCHICAL, 2"})
    void severalTubesAreCountedAndTracked(TubeTracking.Method method, int seed) {
        List<Tube> truth = TubePhantom.draw(3, SLICES, 64, 1, seed);
        assertFound(truth, track(method, false, 1.0, scan(truth, PARALLEL, 5)), 0.7);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "HIERARCHICAL"})
    void tubesWhoseShadowsCrossInEveryViewStayApart(TubeTracking.Method method) {
        List<Tube> truth = DoubleStream.of(1, -1)
                .mapToObj(side -> Tube.exact(
                        0,
                        IntStream.range(0, SLICES)
                                .mapToObj(slice -> new Section(
                                        side * 9 * Math.cos(0.035 * slice),
                                        side * 9 * Math.sin(0.035 * slice),
                                        4.5 + side / 2))
                                .toList()))
                .toList();
        assertFound(truth, track(method, false, 1.0, scan(truth, PARALLEL, 6)), 0.6);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "HIERARCHICAL", "SIMPLE"})
    void aFanInMillimetresWorksAndTheDensityIsFound(TubeTracking.Method method) {
        List<Tube> truth = TubePhantom.draw(1, SLICES, 3, 1, 4);
        Scan scan = scan(truth, FAN, 0.15);
        Report report = new Report();
        List<Tube> found = new TubeTracking(method, false, null, null, null)
                .run(new Scan(Fixtures.scaled(0.02, scan.sinograms()), FAN), report, Progress.NONE);
        assertFound(truth, found, 0.015);
        assertEquals(0.02, Double.parseDouble(report.entries().get("density")), 0.001);
    }

    @Test
    void anEllipsesRatioAndOrientationAreFound() {
        List<Tube> truth = TubePhantom.draw(1, SLICES, 64, 1.8, 5);
        List<Tube> found = track(TubeTracking.Method.AUTO, true, 1.0, scan(truth, PARALLEL, 4));
        assertFound(truth, found, 0.3);
        for (int slice = 10; slice < SLICES - 10; slice += 15) {
            assertEquals(1.8, found.get(0).at(slice).axisRatio(), 0.2);
            assertEquals(
                    0,
                    Math.IEEEremainder(
                            found.get(0).at(slice).orientation()
                                    - truth.get(0).at(slice).orientation(),
                            180),
                    6);
        }
    }

    @Test
    void theReportedDeviationsMatchTheErrors() {
        double[] squares = new double[3];
        for (int seed = 0; seed < 16; seed++) {
            List<Tube> truth = TubePhantom.draw(1, SLICES, 64, 1, 20 + seed);
            Tube found = track(TubeTracking.Method.AUTO, false, 1.0, scan(truth, PARALLEL, 16))
                    .get(0);
            for (int slice = found.first(); slice < found.end(); slice++) {
                for (int index = 0; index < 3; index++) {
                    double error = found.at(slice).parameters()[index]
                            - truth.get(0).at(slice).parameters()[index];
                    squares[index] +=
                            Math.pow(error / found.deviations().get(slice - found.first())[index], 2) / (16 * SLICES);
                }
            }
        }
        assertArrayEquals(new double[] {1, 1, 1}, Vectors.map(squares, Math::sqrt), 0.25);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "HIERARCHICAL"})
    void pureNoiseGivesNoTube(TubeTracking.Method method) {
        assertEquals(List.of(), track(method, false, 1.0, scan(List.of(), PARALLEL, 20)));
        assertEquals(List.of(), track(method, false, null, scan(List.of(), PARALLEL, 20)));
    }

    @Test
    void aCleanScanWithDeadBinsGivesItsNarrowing() {
        List<Tube> truth = TubePhantom.draw(1, SLICES, 64, 1, 6);
        Scan scan = scan(truth, PARALLEL, 0);
        IntStream.range(0, SLICES).forEach(slice -> scan.sinograms().plane(slice)[64 + 33] = Float.NaN);
        Table found = new TubeResults(track(TubeTracking.Method.AUTO, false, null, scan)).summary(2);
        Table expected = new TubeResults(truth).summary(2);
        assertArrayEquals(expected.column("narrowest_slice"), found.column("narrowest_slice"), 1);
        assertArrayEquals(new double[] {50}, found.column("area_loss"), 2);
        assertArrayEquals(expected.column("length"), found.column("length"), 0.5);
    }

    @Test
    void theAnalyticProjectionIsThatOfTheDrawnEllipseAndHasItsDerivatives() {
        Section section = Section.ellipse(0.3, -0.2, 0.4, 1.7, 25);
        Simulation analytic = TubePhantom.scan(
                List.of(Tube.exact(0, List.of(section))),
                1,
                new Grid(400, 0.006),
                FAN.withAngles(Angles.turning(5, 1, 360, 0)));
        Scan drawn = Simulation.of(
                        analytic.truth(),
                        0.006,
                        analytic.scan().geometry().withDetector(FAN.detector().refined(8)),
                        Progress.NONE)
                .scan();
        assertEquals(
                0,
                Fixtures.error(
                        Cuts.binned(drawn, 8).sinograms(), analytic.scan().sinograms()),
                0.005);

        double[] slopes = new double[5];
        section.chord(0.6, 0.8, 0.25, 0.1, slopes);
        for (int index = 0; index < 5; index++) {
            double[] moved = section.parameters().clone();
            moved[index] += 1e-7;
            assertEquals(
                    (new Section(moved).chord(0.6, 0.8, 0.25, 0.1, null) - section.chord(0.6, 0.8, 0.25, 0.1, null))
                            / 1e-7,
                    slopes[index],
                    1e-5);
        }
    }

    @Test
    void theSetPackingIsThatOfTryingEverySubset() {
        Random random = new Random(8);
        for (int trial = 0; trial < 30; trial++) {
            long[] masks = random.longs(10, 0, 1 << 12)
                    .map(mask -> mask & random.nextLong() | 1L << random.nextInt(12))
                    .toArray();
            double[] values = random.doubles(10, 0.1, 1).toArray();
            double best = 0;
            for (int subset = 0; subset < 1 << 10; subset++) {
                int[] members = BitSet.valueOf(new long[] {subset}).stream().toArray();
                if (Arrays.stream(members).mapToLong(i -> masks[i]).sum()
                        == Arrays.stream(members).mapToLong(i -> masks[i]).reduce(0, (a, b) -> a | b)) {
                    best = Math.max(
                            best,
                            Arrays.stream(members).mapToDouble(i -> values[i]).sum());
                }
            }
            List<BitSet> sets = Arrays.stream(masks)
                    .mapToObj(mask -> BitSet.valueOf(new long[] {mask}))
                    .toList();
            assertEquals(
                    best,
                    SetPacking.solve(sets, values, Progress.NONE).stream()
                            .mapToDouble(i -> values[i])
                            .sum(),
                    1e-12);
        }
    }

    private static Scan scan(List<Tube> tubes, Geometry geometry, double noise) {
        Scan scan = TubePhantom.scan(tubes, SLICES, new Grid(2, 1), geometry).scan();
        Random random = new Random(Arrays.hashCode(scan.sinograms().plane(0)));
        for (int slice = 0; slice < SLICES; slice++) {
            float[] plane = scan.sinograms().plane(slice);
            for (int ray = 0; ray < plane.length; ray++) {
                plane[ray] += (float) (noise * random.nextGaussian());
            }
        }
        return scan;
    }

    private static List<Tube> track(TubeTracking.Method method, boolean elliptical, Double density, Scan scan) {
        return new TubeTracking(method, elliptical, density, null, null).run(scan, new Report(), Progress.NONE);
    }

    private static void assertFound(List<Tube> truth, List<Tube> found, double limit) {
        String summary = new TubeResults(truth).summary(1) + "" + new TubeResults(found).summary(1);
        assertEquals(truth.size(), found.size(), summary);
        for (Tube tube : truth) {
            Tube nearest = Collections.min(found, Comparator.comparingDouble(other -> error(tube, other)));
            assertEquals(0, error(tube, nearest), limit, summary);
            assertEquals(tube.first(), nearest.first(), 3, summary);
            assertEquals(tube.end(), nearest.end(), 3, summary);
        }
    }

    /** The root mean square over the shared slices and over x, y and the radius. */
    private static double error(Tube tube, Tube other) {
        return Math.sqrt(IntStream.range(tube.first(), tube.end())
                .filter(other::covers)
                .boxed()
                .flatMapToDouble(slice -> IntStream.range(0, 3)
                        .mapToDouble(index -> Math.pow(
                                tube.at(slice).parameters()[index]
                                        - other.at(slice).parameters()[index],
                                2)))
                .average()
                .orElse(Double.MAX_VALUE));
    }
}
