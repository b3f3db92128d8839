package dyntomo.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Balls;
import dyntomo.Fixtures;
import dyntomo.scan.Alignment;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConeScreeningTest {
    private static final int BINS = 48;
    private static final int ROWS = 40;
    private static final Mending ALL = new Mending(true, true, Mending.Rings.IF_CLEAR);
    /** One ball has its top on the axis, and the others rise and sink through the rows as they go round. */
    private static final Balls LOOSE = new Balls(
            0,
            0,
            frame -> List.of(
                    new double[] {0, 0, -6, 6, 0.05},
                    new double[] {12, 0, 11 - 0.3 * frame, 3, 0.1},
                    new double[] {-7, 9, -12, 2, 0.1}));

    private final Fixtures.Warnings warnings = new Fixtures.Warnings();

    private static Geometry cone(int views, int frames) {
        return new Geometry(
                        new FanBeam(60, 120).withCone(true), new Detector(BINS, 2), Angles.golden(views, frames, 360))
                .withAlignment(new Alignment(2, null, null));
    }

    private Scan screened(Scan scan) {
        Symptoms.of(scan).warn(warnings);
        BlindSpots.warn(scan, warnings);
        Screening screening = Screening.of(scan, ALL, warnings);
        screening.warn(1, warnings);
        return screening.mended();
    }

    @ParameterizedTest
    @CsvSource({"40, 1, 0", "40, 1, 0.003", "5, 8, 0", "5, 8, 0.003"})
    void theTopsOfBodiesAreNoFlaws(int views, int frames, double noise) {
        Scan scan = LOOSE.scan(cone(views, frames), ROWS, frames, noise);
        assertSame(scan, screened(scan));
        assertEquals("", warnings.toString());
    }

    @Test
    void flawsAreStillFound() {
        Scan sound = Balls.LOPSIDED.scan(cone(40, 1), ROWS, 1, 0.003);
        Movie values = Movie.copyOf(sound.sinograms());
        values.plane(18)[7 * BINS + 20] += 1.2f;
        for (int row = 0; row < ROWS; row++) {
            float[] plane = values.plane(row);
            for (int ray = 0; ray < plane.length; ray++) {
                plane[ray] += row == 22 && ray % BINS == 30 ? 1 : 0;
                plane[ray] += 0.005f * Math.floorDiv(ray, BINS);
            }
            Arrays.fill(plane, 3 * BINS, 4 * BINS, 9);
        }
        Hyperstack mended = screened(sound.with(values)).sinograms();
        for (String told : List.of("1 view, left out: view 4", "1 ray, left out: view 8", "bin, left out: at 30,")) {
            assertTrue(warnings.toString().contains(told), warnings.toString());
        }
        assertEquals(sound.sinograms().plane(20)[39 * BINS + 24], mended.plane(20)[39 * BINS + 24], 0.01);
    }

    @Test
    void strutsThatCoverBothMarginsInSomeViewsAreNotTakenForAir() {
        Scan sound = Balls.LOPSIDED.scan(cone(20, 1), ROWS, 1, 0.003);
        Movie integrals = Movie.copyOf(sound.sinograms());
        Movie counts = new Movie(sound.shape());
        for (int row = 0; row < ROWS; row++) {
            for (int ray = 0; ray < 20 * BINS; ray++) {
                int view = ray / BINS;
                boolean covered = view % 4 == 1 && row >= 8 && row < 36 && Math.abs(ray % BINS - 23.5) > 19;
                integrals.plane(row)[ray] += covered ? 0.3f : 0;
                double beam = 1e4 * (1 - 0.01 * view) * (1 + 0.004 * row + 0.02 * (row % 2));
                counts.plane(row)[ray] = (float) (beam * Math.exp(-integrals.plane(row)[ray]));
            }
        }
        Hyperstack found =
                Corrections.lineIntegrals(sound.with(counts), null, null).sinograms();
        for (int row = 0; row < ROWS; row++) {
            assertArrayEquals(integrals.plane(row), found.plane(row), 0.01f);
        }
    }

    @Test
    void aWideSampleIsSeenThoughMostRowsAreAir() {
        Geometry narrow = cone(5, 16).withDetector(new Detector(16, 2));
        assertTrue(Symptoms.of(Balls.LOPSIDED.scan(narrow, 64, 16, 0.003)).truncated());
    }
}
