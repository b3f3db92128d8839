package dyntomo.shell;

import dyntomo.base.Progress;
import dyntomo.base.TimeLeft;
import java.io.PrintStream;
import java.util.concurrent.TimeUnit;

/** Progress on standard error: one line that is redrawn on a terminal, and a line now and then in a log. */
final class Terminal implements Progress, AutoCloseable {
    private static final int LINE_WIDTH = 70;

    private final PrintStream stream;
    private final boolean interactive;
    private final TimeLeft timeLeft = new TimeLeft();
    private final long began = System.nanoTime();
    private volatile long shownAt = began;
    private boolean drawn;

    Terminal(PrintStream stream, boolean interactive) {
        this.stream = stream;
        this.interactive = interactive;
    }

    @Override
    public void update(String stage, double fraction) {
        // Threads call this at every step of a solve, so it must not hold them up.
        if (isDue()) {
            show(stage, fraction);
        }
    }

    private boolean isDue() {
        return System.nanoTime() - shownAt >= TimeUnit.MILLISECONDS.toNanos(interactive ? 200 : 5000);
    }

    private synchronized void show(String stage, double fraction) {
        if (!isDue()) {
            return;
        }
        shownAt = System.nanoTime();
        close();
        stream.print(stage + timeLeft.after((shownAt - began) / 1e9, fraction) + ", " + (int) (100 * fraction) + " %"
                + (interactive ? "" : System.lineSeparator()));
        stream.flush();
        drawn = interactive;
    }

    @Override
    public synchronized void warn(String message) {
        close();
        stream.println("Warning: " + message);
    }

    /** Wipes the line that is being redrawn. */
    @Override
    public synchronized void close() {
        if (drawn) {
            stream.print("\r" + " ".repeat(LINE_WIDTH) + "\r");
            drawn = false;
        }
    }
}
