package dyntomo.command;

import dyntomo.base.Progress;
import java.util.concurrent.CancellationException;
import org.scijava.Cancelable;

/** Passes a running command's progress on, and stops the command once it is cancelled. */
final class Watch implements Progress {
    private static final long NANOSECONDS_BETWEEN_REPEATS = 50_000_000;

    private final Cancelable command;
    private final Progress shown;
    private volatile Update last = new Update("Starting", 0, System.nanoTime());

    private record Update(String stage, double fraction, long nanoTime) {}

    Watch(Cancelable command, Progress shown) {
        this.command = command;
        this.shown = shown;
    }

    @Override
    public void update(String stage, double fraction) {
        if (command.isCanceled()) {
            throw new CancellationException(command.getCancelReason());
        }
        last = new Update(stage, fraction, System.nanoTime());
        shown.update(stage, fraction);
    }

    @Override
    public void warn(String message) {
        shown.warn(message);
    }

    /** Repeats the last update now and then, since that is when a host notices Esc. */
    void repeat() {
        Update old = last;
        if (command.isCanceled() || System.nanoTime() - old.nanoTime > NANOSECONDS_BETWEEN_REPEATS) {
            update(old.stage, old.fraction);
        }
    }
}
