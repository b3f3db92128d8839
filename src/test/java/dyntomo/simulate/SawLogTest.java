package dyntomo.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dyntomo.Fixtures;
import dyntomo.base.Progress;
import dyntomo.kalman.Kalman;
import dyntomo.kalman.KalmanSettings;
import dyntomo.kalman.Prior;
import dyntomo.kalman.Start;
import dyntomo.measure.Comparison;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Schedule;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** The claims of the log paper, with its Kalman filter. */
class SawLogTest {
    private static final int SIZE = 32;
    private static final int SLICES = 24;

    @Test
    void aOneDegreeStepBeatsFixedSourcesButNotALargerOrRandomTurn() {
        double fixed = decibels(Schedule.FIXED, 5);
        double step = decibels(Schedule.STEP, 5);
        double turning = Math.min(decibels(Schedule.QUARTER, 5), decibels(Schedule.RANDOM, 5));
        assertTrue(fixed < step && step + 1 < turning, fixed + " " + step + " " + turning);
    }

    @Test
    void moreThanSevenSourcesAddLittle() {
        double one = decibels(Schedule.QUARTER, 1);
        double seven = decibels(Schedule.QUARTER, 7);
        double thirteen = decibels(Schedule.QUARTER, 13);
        assertTrue(thirteen - seven < 0.3 * (seven - one), one + " " + seven + " " + thirteen);
    }

    @Test
    void theLabelsLieOnDenseWoodInsideTheBand() {
        SawLog log = new SawLog(64, 32, 3);
        Hyperstack labels = log.labels(64, 32);
        Set<Float> seen = new TreeSet<>();
        for (int slice = 0; slice < 32; slice++) {
            float[] plane = labels.plane(slice);
            for (int pixel = 0; pixel < plane.length; pixel++) {
                int row = pixel / 64;
                if (plane[pixel] > 0) {
                    seen.add(plane[pixel]);
                    assertEquals(1, log.at((pixel % 64 - 31.5) / 32, (31.5 - row) / 32, slice));
                }
            }
        }
        assertTrue(seen.size() >= 6, seen.toString());
    }

    private static double decibels(Schedule schedule, int sources) {
        Geometry geometry = new Geometry(
                new FanBeam(70, 130, 19, -2, 9), new Detector(110, 1.2), schedule.angles(sources, SLICES, 360, 1, 2));
        Simulation log = Simulation.of(Phantom.LOG, new Grid(SIZE, 1), SLICES, geometry, Progress.NONE)
                .withNoise(0.01, 1);
        KalmanSettings settings = new KalmanSettings(
                400, Prior.GAUSSIAN, 0.5, 1.5, 0.05, 0.4, true, false, 0, new Start.FromTikhonov(null));
        Movie volume = new Kalman(Fixtures.problemOf(log), settings).filter(Progress.NONE);
        return Comparison.of(volume, log.truth(), Progress.NONE).peakSignalToNoise();
    }
}
