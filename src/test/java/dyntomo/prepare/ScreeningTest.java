package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Ellipses;
import dyntomo.Fixtures;
import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import dyntomo.simulate.Phantom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScreeningTest {
    private static final int BINS = Ellipses.BINS;
    private static final Mending ALL = new Mending(true, true, Mending.Rings.IF_CLEAR);
    private static final Geometry MOVIE = Ellipses.parallel(Angles.golden(5, 12, 180));

    private final Fixtures.Warnings warnings = new Fixtures.Warnings();

    static Stream<Arguments> soundScans() {
        Map<String, Ellipses> scenes = new TreeMap<>();
        scenes.put("a body", Ellipses.BODY);
        scenes.put("a tube", Ellipses.BODY.inTube(21.3, 19.6));
        scenes.put(
                "a tube thinner than a bin",
                Ellipses.BODY.plus(new double[] {0, 0, 22.5, 22.5, 0.3}, new double[] {0, 0, 22.1, 22.1, -0.3}));
        scenes.put(
                "a roll of foils",
                Ellipses.BODY
                        .inTube(23, 22)
                        .inTube(20.4, 19.4)
                        .inTube(17.7, 16.7)
                        .inTube(15, 14)
                        .inTube(12.2, 11.2)
                        .inTube(9.6, 8.6));
        scenes.put("a pin", Ellipses.BODY.plus(new double[] {9, -4, 0.5, 0.5, 1.5}));
        scenes.put("a wire on the axis", Ellipses.BODY.plus(new double[] {0, 0, 0.5, 0.5, 1.5}));
        scenes.put("a crack", Ellipses.BODY.plus(new double[] {-2.5, 2, 0.45, 11, -0.045}));
        scenes.put("metal", Ellipses.BODY.plus(new double[] {-6, 8, 2.5, 2.5, 1.3}));
        scenes.put("a plank past the detector", new Ellipses(frame -> List.of(new double[] {0, 0, 60, 6, 0.03})));
        scenes.put("a bath", Ellipses.BODY.plus(new double[] {0, 0, 300, 300, 0.003}));
        scenes.put(
                "a spark in one frame",
                new Ellipses(
                        frame -> (frame == 6 ? Ellipses.BODY.plus(new double[] {8, 3, 0.5, 0.5, 1.2}) : Ellipses.BODY)
                                .ofFrame()
                                .apply(frame)));
        Map<String, Geometry> schedules = new TreeMap<>(Map.of(
                "golden",
                MOVIE,
                "fixed",
                Ellipses.parallel(Angles.turning(4, 12, 180, 0)),
                "dense",
                Ellipses.parallel(Angles.turning(120, 1, 180, 0)),
                "fan",
                new Geometry(new FanBeam(400, 800), new Detector(BINS, 2, 27.2, false), Angles.golden(7, 10, 360))));
        return scenes.entrySet().stream()
                .flatMap(scene -> schedules.entrySet().stream()
                        .flatMap(schedule -> Stream.of(
                                Arguments.of(
                                        scene.getKey() + ", " + schedule.getKey(),
                                        scene.getValue().counted(schedule.getValue(), 1e4, 3)),
                                Arguments.of(
                                        scene.getKey() + ", " + schedule.getKey() + ", exact",
                                        scene.getValue().scan(schedule.getValue())))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("soundScans")
    void aSoundScanIsLeftAsItIs(String name, Scan scan) {
        Report report = new Report();
        Screening screening = Screening.of(scan, ALL, Progress.NONE);
        screening.warn(1, warnings);
        screening.addTo(report);
        assertEquals("", warnings.toString() + report);
        assertSame(scan, screening.mended());
    }

    @Test
    void hitsAndSpoiltViewsAreLeftOutAndNamed() {
        Scan scan = Ellipses.BODY.counted(MOVIE, 1e4, 4);
        scan.sinograms().plane(1)[2 * BINS + 30] = -1.5f;
        // This one is no brighter than air, and only the view's sum gives it away.
        scan.sinograms().plane(8)[27] -= 1.1f;
        Arrays.fill(scan.sinograms().plane(4), BINS, 2 * BINS, 6.5f);
        Arrays.fill(scan.sinograms().plane(10), 4 * BINS, 5 * BINS, 0);
        Scan mended = mended(scan);
        assertEquals(List.of(2 * BINS + 30), missing(mended, 1));
        assertEquals(List.of(27), missing(mended, 8));
        assertEquals(IntStream.range(BINS, 2 * BINS).boxed().toList(), missing(mended, 4));
        assertEquals(
                "The beam was off or the sample was away in 2 views, left out: frame 5, view 2; frame 11, view 5.\n"
                        + "Stray hits spoilt 2 rays, left out: frame 2, view 3; frame 9, view 1.",
                warnings.toString());
        assertEquals(-1.5f, scan.sinograms().plane(1)[2 * BINS + 30]);
    }

    @Test
    void aSampleThatSinksOutOfARowIsNoFlaw() {
        Scan scan = Fixtures.rowsOf(Ellipses.BODY.counted(MOVIE, 1e4, 4), 3);
        Movie values = Movie.copyOf(scan.sinograms());
        Arrays.fill(values.plane(6), BINS, 2 * BINS, 0);
        assertEquals(List.of(), missing(mended(scan.with(values)), 6));
        Arrays.fill(values.plane(7), BINS, 2 * BINS, 0);
        Arrays.fill(values.plane(8), BINS, 2 * BINS, 0);
        assertEquals(BINS, missing(mended(scan.with(values)), 6).size());
    }

    @Test
    void aHitInOneRowIsToldByTheRowsBesideIt() {
        Scan scan = Fixtures.rowsOf(Ellipses.BODY.counted(MOVIE, 1e4, 4), 3);
        Movie values = Movie.copyOf(scan.sinograms());
        values.plane(7)[30] -= 0.45f;
        Scan mended = mended(scan.with(values));
        assertEquals(List.of(30), missing(mended, 7));
        assertEquals(List.of(), missing(mended, 6));
    }

    @Test
    void rowsThatShowOtherThingsAreNoWitnesses() {
        List<Scan> rows = Stream.of(Phantom.BLOCKS, Phantom.HEART, Phantom.BLOCKS)
                .map(phantom -> Fixtures.scanOf(phantom, 128, 24, 5).scan())
                .toList();
        Scan scan = rows.get(0)
                .with(Hyperstack.of(
                        new Shape(192, 5, 3, 24),
                        plane -> rows.get(plane % 3).sinograms().plane(plane / 3)));
        assertSame(scan, mended(scan), warnings::toString);
    }

    @Test
    void deadHotAndStuckBinsGoAndAWallStays() {
        Scan scan = changed(
                Ellipses.BODY.inTube(21.3, 19.6).counted(MOVIE, 1e4, 5),
                (view, bin, value) -> bin == 17 ? value + 0.7 : bin == 33 ? 1.62 : bin == 2 ? value - 0.4 : value);
        assertEquals(List.of(2, 17, 33), missing(mended(scan), 0).subList(0, 3));
        assertEquals(15, missing(mended(scan), 0).size());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachViewsLevelIsTakenOff(boolean flickers) {
        Scan sound = Ellipses.BODY.inTube(21.3, 19.6).counted(MOVIE, 1e4, 6);
        Scan faded =
                changed(sound, (view, bin, value) -> value + (flickers ? 0.06 * Math.sin(view * view) : 0.004 * view));
        assertTrue(Fixtures.error(faded.sinograms(), sound.sinograms()) > 0.03);
        assertEquals(0, Fixtures.error(mended(faded).sinograms(), sound.sinograms()), 0.005);
        assertEquals("", warnings.toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void gainsShrinkInATubeToo(boolean tube) {
        Scan sound = (tube ? Ellipses.BODY.inTube(21.3, 19.6) : Ellipses.BODY).counted(MOVIE, 1e4, 7);
        double[] gains = Stream.generate(new Random(8)::nextGaussian)
                .limit(BINS)
                .mapToDouble(chance -> 0.04 * chance)
                .toArray();
        Scan ringed = changed(sound, (view, bin, value) -> value + gains[bin]);
        Function<Scan, Hyperstack> image = scan ->
                new FilteredBackProjection(scan, Ellipses.GRID, Filter.RAMP).reconstruct(new Window(12), Progress.NONE);
        double before = Fixtures.error(image.apply(ringed), image.apply(sound));
        assertEquals(0, Fixtures.error(image.apply(mended(ringed)), image.apply(sound)), (tube ? 0.8 : 0.7) * before);
        Screening.of(ringed, new Mending(true, true, Mending.Rings.TELL), Progress.NONE)
                .warn(1, warnings);
        assertTrue(warnings.toString().endsWith("Give rings=true."), warnings.toString());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("soundScans")
    void ringsThatAreAskedForHardlyChangeASoundScan(String name, Scan scan) {
        Hyperstack mended = Corrections.mended(scan, true, true, Progress.NONE).sinograms();
        assertEquals(0, Fixtures.error(mended, scan.sinograms()), 0.005);
    }

    @ParameterizedTest
    @CsvSource({"30, 27.5, angles", "180, 27.5, ''", "200, 6, turn", "360, 6, ''", "180, 20, ''"})
    void whatTheScanCannotShowIsTold(double span, double axis, String word) {
        Geometry geometry =
                new Geometry(new ParallelBeam(), new Detector(BINS, 1, axis, false), Angles.turning(60, 1, span, 0));
        Scan scan = Ellipses.BODY.scan(geometry);
        BlindSpots.warn(scan, warnings);
        assertEquals(word.isEmpty(), warnings.toString().isEmpty(), warnings.toString());
        assertTrue(warnings.toString().contains(word));
        assertFalse(Symptoms.of(scan).truncated());
    }

    private Scan mended(Scan scan) {
        Screening screening = Screening.of(scan, ALL, Progress.NONE);
        screening.warn(1, warnings);
        return screening.mended();
    }

    private static List<Integer> missing(Scan scan, int index) {
        float[] plane = scan.sinograms().plane(index);
        return IntStream.range(0, plane.length)
                .filter(ray -> Float.isNaN(plane[ray]))
                .boxed()
                .toList();
    }

    private interface Flaw {
        double of(int view, int bin, double value);
    }

    private static Scan changed(Scan scan, Flaw flaw) {
        Movie values = Movie.copyOf(scan.sinograms());
        for (int frame = 0; frame < scan.shape().planes(); frame++) {
            float[] plane = values.plane(frame);
            for (int ray = 0; ray < plane.length; ray++) {
                plane[ray] = (float) flaw.of(frame * scan.shape().height() + ray / BINS, ray % BINS, plane[ray]);
            }
        }
        return scan.with(values);
    }
}
