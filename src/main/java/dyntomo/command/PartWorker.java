package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Checkpoint;
import dyntomo.io.InputFiles;
import dyntomo.io.JobOrder;
import dyntomo.io.StoredParts;
import dyntomo.parts.Job;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Solves parts of a job that another process has ordered. */
public final class PartWorker {
    /** The job that was last worked on, as setting it up again for each part would be a waste. */
    private static @Nullable Prepared last;

    private record Prepared(Path folder, JobOrder order, Job job) {}

    private PartWorker() {}

    /** Reads one part's input from a job's checkpoint, and writes its result there, unless it is there already. */
    public static void solve(Path folder, int part, Progress progress) {
        Checkpoint checkpoint = new Checkpoint(folder);
        Prepared prepared = prepared(checkpoint);
        StoredParts parts = checkpoint.parts(prepared.order);
        if (!parts.isFinished(part)) {
            parts.keep(part, prepared.job.solver().solve(prepared.order.tiling().part(part), progress));
        }
    }

    private static synchronized Prepared prepared(Checkpoint checkpoint) {
        JobOrder order = checkpoint
                .order()
                .orElseThrow(
                        () -> new BadInputException("A worker cannot read " + InputFiles.describe(checkpoint.folder())
                                + ". Put output or checkpoint on a disk that every machine has at the same path."));
        if (last == null || !last.folder.equals(checkpoint.folder()) || !last.order.equals(order)) {
            ReconstructionCommand command = ReconstructionCommand.ordered(order);
            for (Key key : command.keys()) {
                checkpoint.shared(key.name()).ifPresent(file -> command.setInput(key.name(), file));
            }
            last = new Prepared(
                    checkpoint.folder(),
                    order,
                    command.plan(command.problem(Progress.NONE), new Report(), Progress.NONE));
        }
        return last;
    }
}
