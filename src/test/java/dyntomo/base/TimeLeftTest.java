package dyntomo.base;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class TimeLeftTest {
    @Test
    void aSteadyJobIsForetoldOnceItHasAPace() {
        TimeLeft left = new TimeLeft();
        assertEquals("", left.after(1, 0.001));
        assertEquals(", about 17 min left", left.after(10, 0.01));
        assertEquals(", about 10 s left", left.after(990.5, 0.9905));
        assertEquals("", left.after(1000, 1));
    }

    @Test
    void aQuickFirstStageStopsCounting() {
        TimeLeft left = new TimeLeft();
        String said = "";
        for (int second = 1; second <= 100; second++) {
            said = left.after(second, Math.min(0.1 * second, 0.5) + second / 400.0);
        }
        assertEquals(", about 2 min left", said);
    }

    @Test
    void savingIsANewTask() {
        TimeLeft left = new TimeLeft();
        left.after(5000, 0.99);
        assertEquals("", left.after(5001, 0));
        assertEquals(", about 40 s left", left.after(5011, 0.2));
    }
}
