package dyntomo.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dyntomo.measure.AngularCoverage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
    @ParameterizedTest
    @CsvSource({"60, 16", "72, 19", "90, 23", "120, 31", "36, 10", "4, 3"})
    void aQuarterIsTheNearestWholeStepThatDoesNotDivideTheGap(double gap, int step) {
        assertEquals(step, Schedule.quarter(gap));
    }

    @Test
    void coverageHasItsClosedForms() {
        assertEquals(new AngularCoverage(60, 0.25), AngularCoverage.of(Schedule.FIXED.angles(6, 4, 360, 0, 1), 2));
        assertEquals(new AngularCoverage(15, 1), AngularCoverage.of(Schedule.STEP.angles(3, 9, 180, 15, 1), 4));
    }

    @Test
    void aRandomScheduleFollowsItsSeedAndKeepsItsSourcesEvenlySpread() {
        Angles angles = Schedule.RANDOM.angles(4, 6, 360, 0, 7);
        assertEquals(angles, Schedule.RANDOM.angles(4, 6, 360, 0, 7));
        assertNotEquals(angles, Schedule.RANDOM.angles(4, 6, 360, 0, 8));
        assertEquals(90, angles.ofFrame(3)[1] - angles.ofFrame(3)[0], 1e-5);
    }
}
