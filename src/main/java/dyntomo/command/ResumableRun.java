package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Checkpoint;
import dyntomo.io.Fingerprint;
import dyntomo.io.InputFiles;
import dyntomo.io.JobOrder;
import dyntomo.io.OutputFiles;
import dyntomo.io.RunLock;
import dyntomo.io.StoredParts;
import dyntomo.parts.Job;
import dyntomo.parts.Piece;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Runs a command's job by way of a checkpoint, here or on a cluster, and goes on from the parts that are in it. */
final class ResumableRun {
    private final ReconstructionCommand command;
    private final Path around;
    private final boolean besideOutput;
    private final @Nullable String master;
    private @Nullable Checkpoint checkpoint;
    private @Nullable RunLock lock;
    private @Nullable JobOrder order;

    private record Ordered(JobOrder order, Job job) {}

    /**
     * Prepares a run.
     *
     * @param around the folder in which each job has a checkpoint of its own
     * @param besideOutput whether that folder is ours, and lies beside the output
     */
    ResumableRun(ReconstructionCommand command, Path around, boolean besideOutput, @Nullable String master) {
        this.command = command;
        this.around = around.toAbsolutePath();
        this.besideOutput = besideOutput;
        this.master = master;
    }

    /** Solves what is left. The result may read from the checkpoint, and then lasts until {@link #end}. */
    Piece run(Problem problem, Report chosen, Stages stages) {
        Cluster cluster = master == null ? null : cluster(master);
        Optional<Ordered> resumed = Files.isDirectory(around) ? resumed(problem, stages.tuning()) : Optional.empty();
        Job job;
        if (resumed.isPresent()) {
            job = resumed.get().job;
            order = resumed.get().order;
            order.report().forEach(chosen::put);
        } else {
            job = command.plan(problem, chosen, stages.tuning());
            if (job.tiling().count() == 1 && cluster == null) {
                return job.run(stages.solving());
            }
            Checkpoint stored = checkpoint(stages.tuning());
            order = orderOf(JobOrder.FORMAT, job.tiling(), chosen.entries());
            stored.start(order);
        }
        return completed(new Ordered(order, job), cluster, stages.solving());
    }

    /** The job as an earlier run settled it. */
    private Optional<Ordered> resumed(Problem problem, Progress progress) {
        Checkpoint stored = checkpoint(progress);
        // An order without a checksum says everything twice, or says what follows from the job.
        Optional<Ordered> resumed = stored.order()
                .filter(old -> old.hasChecksums() || old.equals(orderOf(old.format(), old.tiling(), old.report())))
                .map(old -> new Ordered(old, settled(old).plan(problem, new Report(), progress)))
                .filter(old -> old.order.hasChecksums() || old.order.tiling().equals(old.job.tiling()));
        if (resumed.isEmpty() && stored.isStarted()) {
            progress.warn("The settings kept in " + InputFiles.describe(stored.folder())
                    + " are damaged, and will be chosen again. If this recurs, check the disk.");
        }
        return resumed;
    }

    private ReconstructionCommand settled(JobOrder old) {
        ReconstructionCommand settled = ReconstructionCommand.ordered(old);
        settled.setInput("input", command.getInput("input"));
        return settled;
    }

    private Piece completed(Ordered ordered, @Nullable Cluster cluster, Progress progress) {
        Checkpoint stored = checkpoint(progress);
        StoredParts parts = stored.parts(ordered.order);
        Tiling tiling = ordered.order.tiling();
        return parts.completed(
                left -> {
                    OutputFiles.requireRoom(
                            around,
                            tiling.bytes() * left.size() / tiling.count()
                                    + (besideOutput ? tiling.shape().bytes() : 0));
                    if (cluster != null && master != null && !left.isEmpty()) {
                        command.images().forEach(stored::share);
                        cluster.solve(master, stored.folder(), left, progress);
                        requireNoneLeft(parts.unfinished());
                        return;
                    }
                    for (int done = 0; done < left.size(); done++) {
                        int index = left.get(done);
                        Progress step = progress.step(done, left.size());
                        parts.keep(index, ordered.job.solver().solve(tiling.part(index), step));
                    }
                },
                progress);
    }

    /** Whether the result reads from the checkpoint. */
    boolean usedCheckpoint() {
        return order != null;
    }

    /** Removes the checkpoint, unless the run failed and it holds finished parts, and lets other runs in. */
    void end(boolean succeeded, Progress progress) {
        RunLock held = lock;
        try (held) {
            if (checkpoint != null && (succeeded || holdsNothing(checkpoint, progress))) {
                checkpoint.discard();
            }
        }
        if (besideOutput) {
            Checkpoint.removeIfEmpty(around);
            if (succeeded && Checkpoint.anyPartsIn(around)) {
                progress.warn(InputFiles.describe(around) + " holds parts of an unfinished job with other settings "
                        + "or another scan. Delete it if that job is not needed.");
            }
        }
    }

    /** Whether a failed run is known to leave no finished part. Tells of those that it leaves. */
    private boolean holdsNothing(Checkpoint stored, Progress progress) {
        if (order == null) {
            return false;
        }
        int count = order.tiling().count();
        int finished = count - stored.parts(order).unfinished().size();
        if (finished > 0) {
            progress.warn(finished + " of " + count + " parts are kept in " + InputFiles.describe(around)
                    + ". Run the same command again to go on from them.");
        }
        return finished == 0;
    }

    private JobOrder orderOf(int format, Tiling tiling, Map<String, String> chosen) {
        Map<String, String> keys = command.given();
        chosen.forEach((name, value) -> {
            if (command.keys().stream().anyMatch(key -> key.name().equals(name))) {
                keys.put(name, value);
            }
        });
        return new JobOrder(format, command.name(), keys, new LinkedHashMap<>(chosen), tiling);
    }

    /** This job's checkpoint, which is locked from the first call on. */
    private Checkpoint checkpoint(Progress progress) {
        if (checkpoint == null) {
            Fingerprint fingerprint = new Fingerprint();
            fingerprint.add("command", command.name());
            command.given().forEach(fingerprint::add);
            command.images().forEach((key, image) -> fingerprint.add(key, image, progress));
            Checkpoint found = new Checkpoint(around.resolve(fingerprint.name()));
            lock = found.lock(progress);
            checkpoint = found;
        }
        return checkpoint;
    }

    private void requireNoneLeft(List<Integer> left) {
        if (!left.isEmpty()) {
            throw new BadInputException("The workers finished, but " + left.size() + " parts are not in "
                    + InputFiles.describe(around) + ". Use a disk that every machine shares.");
        }
    }

    private static Cluster cluster(String master) {
        Cluster cluster = ServiceLoader.load(Cluster.class, Cluster.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new BadInputException("cluster needs Apache Spark, which Fiji does not have. Run "
                        + "this command with the dyntomo launcher or with spark-submit, or leave cluster out."));
        cluster.check(master);
        return cluster;
    }
}
