package dyntomo.job;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.Checkpoint;
import dyntomo.io.Images;
import dyntomo.io.InputFiles;
import dyntomo.io.JobOrder;
import dyntomo.io.PictureFile;
import dyntomo.io.StoredGeometry;
import dyntomo.io.StoredParts;
import dyntomo.parts.Job;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Solves parts of a job that another process has ordered. */
public final class Worker {
    /** The job that was last worked on, as setting it up again for each part would be a waste. */
    private static @Nullable Prepared last;

    private record Prepared(Checkpoint checkpoint, JobOrder order, Job job) {}

    private Worker() {}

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
                .order(key -> Images.planes(image(checkpoint, key)))
                .orElseThrow(() -> unreadable(checkpoint));
        if (last == null
                || !last.checkpoint.equals(checkpoint)
                || !last.order.checksum().equals(order.checksum())) {
            last = new Prepared(checkpoint, order, order.plan().job(scan(checkpoint)));
        }
        return last;
    }

    private static Scan scan(Checkpoint checkpoint) {
        return StoredGeometry.scan(image(checkpoint, "input"))
                .withOutside(checkpoint
                        .shared("outside")
                        .map(file -> Images.planes(image(checkpoint, "outside")))
                        .orElse(null));
    }

    private static ImagePlus image(Checkpoint checkpoint, String key) {
        return PictureFile.open(checkpoint.shared(key).orElseThrow(() -> unreadable(checkpoint)))
                .image();
    }

    private static BadInputException unreadable(Checkpoint checkpoint) {
        return new BadInputException("A worker cannot read " + InputFiles.describe(checkpoint.folder())
                + ". Put output or checkpoint on a disk that every machine has at the same path.");
    }
}
