package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.job.Worker;
import java.nio.file.Path;

/**
 * Solves parts of a job that another process has ordered.
 *
 * @deprecated It has moved to {@link Worker}.
 */
@Deprecated
public final class PartWorker {
    private PartWorker() {}

    public static void solve(Path folder, int part, Progress progress) {
        Worker.solve(folder, part, progress);
    }
}
