package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Checkpoint;
import dyntomo.io.Fingerprint;
import dyntomo.io.InputFiles;
import dyntomo.io.JobOrder;
import dyntomo.io.OutputFiles;
import dyntomo.parts.Job;
import dyntomo.parts.Piece;
import dyntomo.parts.Tiling;
import dyntomo.projector.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Runs a command's job by way of a checkpoint, here or on a cluster, and goes on from the parts that are in it. */
final class ResumableRun {

    private final ReconstructionCommand command;
    private final Path around;
    private final @Nullable String master;
    private @Nullable Checkpoint checkpoint;

    /**
     * Prepares a run.
     *
     * @param around the folder in which each job has a checkpoint of its own
     */
    ResumableRun(ReconstructionCommand command, Path around, @Nullable String master) {
        this.command = command;
        this.around = around.toAbsolutePath();
        this.master = master;
    }

    /** Solves what is left. The result may read from the checkpoint, so it ends with {@link #discard}. */
    Piece run(Problem problem, Report chosen, Stages stages) {
        Cluster cluster = master == null ? null : cluster(master);
        JobOrder order =
                Files.exists(around) ? checkpoint(stages.tuning()).order().orElse(null) : null;
        Job job;
        if (order != null) {
            order.report().forEach(chosen::put);
            ReconstructionCommand settled = ReconstructionCommand.ordered(order);
            settled.setInput("input", command.getInput("input"));
            job = settled.plan(problem, new Report(), stages.tuning());
        } else {
            job = command.plan(problem, chosen, stages.tuning());
            if (job.tiling().count() == 1 && cluster == null) {
                return job.run(stages.solving());
            }
            order = start(job.tiling(), chosen, stages.tuning());
        }
        Checkpoint parts = checkpoint(stages.tuning());
        Tiling tiling = order.tiling();
        List<Integer> left = parts.unfinished(tiling);
        Progress progress = stages.solving();
        if (left.size() < tiling.count()) {
            progress.warn("Going on from " + (tiling.count() - left.size()) + " of " + tiling.count()
                    + " parts that an earlier run finished.");
        }
        try {
            if (cluster != null && master != null && !left.isEmpty()) {
                command.images().forEach(parts::share);
                cluster.solve(master, parts.folder(), left, progress);
                left = parts.unfinished(tiling);
                requireNoneLeft(left);
            }
            for (int done = 0; done < left.size(); done++) {
                int index = left.get(done);
                parts.keep(tiling, index, job.solver().solve(tiling.part(index), progress.step(done, left.size())));
            }
        } catch (RuntimeException | Error stopped) {
            keepIfUseful(parts, tiling, progress);
            throw stopped;
        }
        return parts.joined(tiling);
    }

    /** Whether the result reads from the checkpoint. */
    boolean usedCheckpoint() {
        return checkpoint != null && Files.exists(checkpoint.folder());
    }

    /** Removes the checkpoint, once the result is safe. */
    void discard(Progress progress) {
        if (checkpoint != null) {
            checkpoint.discard(command.getInput("checkpoint") == null);
            if (command.getInput("checkpoint") == null && Files.isDirectory(around)) {
                progress.warn(InputFiles.describe(around) + " holds parts of an unfinished job with other settings "
                        + "or another scan. Delete it if that job is not needed.");
            }
        }
    }

    private JobOrder start(Tiling tiling, Report chosen, Progress progress) {
        Path beside = Files.isDirectory(around) ? around : Objects.requireNonNullElse(around.getParent(), around);
        OutputFiles.requireRoom(
                beside,
                tiling.bytes()
                        + (command.getInput("checkpoint") == null
                                ? tiling.shape().bytes()
                                : 0));
        Map<String, String> keys = command.given();
        command.keys().stream()
                .map(Key::name)
                .filter(chosen.entries()::containsKey)
                .forEach(name ->
                        keys.put(name, Objects.requireNonNull(chosen.entries().get(name))));
        JobOrder order = new JobOrder(command.name(), keys, chosen.entries(), tiling);
        checkpoint(progress).start(order);
        return order;
    }

    private Checkpoint checkpoint(Progress progress) {
        if (checkpoint == null) {
            Fingerprint fingerprint = new Fingerprint();
            fingerprint.add("command", command.name());
            command.given().forEach(fingerprint::add);
            command.images().forEach((key, image) -> fingerprint.add(key, image, progress.part(0, 0)));
            checkpoint = new Checkpoint(around.resolve(fingerprint.name()));
        }
        return checkpoint;
    }

    private void keepIfUseful(Checkpoint parts, Tiling tiling, Progress progress) {
        int finished = tiling.count() - parts.unfinished(tiling).size();
        if (finished == 0) {
            parts.discard(command.getInput("checkpoint") == null);
        } else {
            progress.warn(finished + " of " + tiling.count() + " parts are kept in " + InputFiles.describe(around)
                    + ". Run the same command again to go on from them.");
        }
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
