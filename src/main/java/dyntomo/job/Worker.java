package dyntomo.job;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.Checkpoint;
import dyntomo.io.InputFiles;
import dyntomo.io.JobOrder;
import dyntomo.io.Sources;
import dyntomo.io.StoredParts;
import dyntomo.parts.Job;
import dyntomo.parts.Piece;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Solves parts of a job that another process has ordered. */
public final class Worker {
    /** The job that was last worked on, as setting it up again for each part would be a waste. */
    private static @Nullable Prepared last;

    private record Prepared(Checkpoint checkpoint, long ticket, JobOrder order, Job job) {}

    private Worker() {}

    /**
     * Reads one part's input, and writes its result into the job's checkpoint, unless it is there already. The part is
     * left unfinished if the user's own files are out of reach, or if the run that ordered it is over.
     */
    public static void solve(Path folder, int part, Progress progress) {
        Checkpoint checkpoint = new Checkpoint(folder);
        try {
            Prepared prepared = prepared(checkpoint);
            StoredParts parts = checkpoint.parts(prepared.order);
            if (!parts.isFinished(part)) {
                Piece piece =
                        prepared.job.solver().solve(prepared.order.tiling().part(part), progress);
                if (checkpoint.sources().ticket().equals(OptionalLong.of(prepared.ticket))) {
                    parts.keep(part, piece);
                }
            }
        } catch (Sources.OutOfReach unread) {
            // The driver finds the part missing, and makes a copy to read from.
        }
    }

    private static synchronized Prepared prepared(Checkpoint checkpoint) {
        long ticket = checkpoint.sources().ticket().orElseThrow(() -> unreadable(checkpoint));
        if (last == null || !last.checkpoint.equals(checkpoint) || last.ticket != ticket) {
            Sources sources = checkpoint.sources().read().orElseThrow(() -> unreadable(checkpoint));
            JobOrder order = checkpoint.order(sources::planes).orElseThrow(() -> unreadable(checkpoint));
            last = new Prepared(checkpoint, ticket, order, order.plan().job(sources.scan()));
        }
        return last;
    }

    private static BadInputException unreadable(Checkpoint checkpoint) {
        return new BadInputException("A worker cannot read " + InputFiles.describe(checkpoint.folder())
                + ". Put output or checkpoint on a disk that every machine has at the same path.");
    }
}
