package dyntomo.reconstruct;

import dyntomo.base.Progress;
import java.util.concurrent.atomic.AtomicLong;

/** Turns the steps of solves, whose number is only roughly known, into progress that neither stalls nor ends early. */
final class Pace {
    /** Up to this share of the expected work, progress is in proportion. After it, the time left stays the same. */
    private static final double SURE = 0.7;

    private final Progress progress;
    private final String stage;
    private final double expected;
    private final AtomicLong done = new AtomicLong();

    /** Work is counted in steps of one pixel. */
    Pace(Progress progress, String stage, double expected) {
        this.progress = progress;
        this.stage = stage;
        this.expected = expected;
    }

    /** For a solve whose planes have so many pixels. */
    Runnable heartbeat(int pixels) {
        return () -> add(pixels);
    }

    void add(double work) {
        double share = done.addAndGet((long) work) / expected;
        progress.update(stage, share < SURE ? share : 1 - (1 - SURE) * Math.exp((SURE - share) / (1 - SURE)));
    }
}
