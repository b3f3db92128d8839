package dyntomo.job;

import dyntomo.base.Progress;
import dyntomo.base.TimeLeft;
import ij.IJ;
import java.util.concurrent.CancellationException;

/** Progress in ImageJ's status bar, warnings in its log, and Esc to cancel. */
public class ImageJProgress implements Progress {
    private static final long NANOSECONDS_BETWEEN_UPDATES = 100_000_000;

    private final TimeLeft timeLeft = new TimeLeft();
    private final long began = System.nanoTime();
    private volatile long shownAt = began;

    public ImageJProgress() {
        IJ.resetEscape();
    }

    @Override
    public void update(String stage, double fraction) {
        if (IJ.escapePressed()) {
            IJ.showProgress(1.0);
            throw new CancellationException("Cancelled with Esc.");
        }
        if (fraction >= 1 || System.nanoTime() - shownAt > NANOSECONDS_BETWEEN_UPDATES) {
            shownAt = System.nanoTime();
            IJ.showStatus(
                    fraction >= 1
                            ? stage
                            : stage + timeLeft.after((shownAt - began) / 1e9, fraction) + " (Esc cancels)");
            IJ.showProgress(fraction);
        }
    }

    @Override
    public void warn(String message) {
        IJ.log("Warning: " + message);
    }
}
