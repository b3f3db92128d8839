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
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Runs a command's job by way of a checkpoint, here or on a cluster, and goes on from the parts that are in it. */
final class ResumableRun {
    private final ReconstructionCommand command;
    private final Path around;
    private final boolean besideOutput;
    private final @Nullable String master;
    private @Nullable Checkpoint checkpoint;
    private @Nullable JobOrder order;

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
        order = Files.exists(around) ? checkpoint(stages.tuning()).order().orElse(null) : null;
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
            order = orderOf(job.tiling(), chosen);
            checkpoint(stages.tuning()).start(order);
        }
        Checkpoint parts = checkpoint(stages.tuning());
        Tiling tiling = order.tiling();
        List<Integer> left = parts.unfinished(tiling);
        Progress progress = stages.solving();
        if (left.size() < tiling.count()) {
            progress.warn("Going on from " + (tiling.count() - left.size()) + " of " + tiling.count()
                    + " parts that an earlier run finished.");
        }
        OutputFiles.requireRoom(
                around,
                tiling.bytes() * left.size() / tiling.count()
                        + (besideOutput ? tiling.shape().bytes() : 0));
        if (cluster != null && master != null && !left.isEmpty()) {
            command.images().forEach(parts::share);
            cluster.solve(master, parts.folder(), left, progress);
            requireNoneLeft(parts.unfinished(tiling));
        } else {
            for (int done = 0; done < left.size(); done++) {
                int index = left.get(done);
                parts.keep(tiling, index, job.solver().solve(tiling.part(index), progress.step(done, left.size())));
            }
        }
        return parts.joined(tiling);
    }

    /** Whether the result reads from the checkpoint. */
    boolean usedCheckpoint() {
        return order != null;
    }

    /** Removes the checkpoint, unless the run failed and it holds finished parts. */
    void end(boolean succeeded, Progress progress) {
        if (checkpoint != null && order != null) {
            int count = order.tiling().count();
            int finished = succeeded
                    ? 0
                    : count - checkpoint.unfinished(order.tiling()).size();
            if (finished == 0) {
                checkpoint.discard(besideOutput);
            } else {
                progress.warn(finished + " of " + count + " parts are kept in " + InputFiles.describe(around)
                        + ". Run the same command again to go on from them.");
            }
        }
        if (succeeded && besideOutput && Files.isDirectory(around)) {
            progress.warn(InputFiles.describe(around) + " holds parts of an unfinished job with other settings or "
                    + "another scan. Delete it if that job is not needed.");
        }
    }

    private JobOrder orderOf(Tiling tiling, Report chosen) {
        Map<String, String> keys = command.given();
        chosen.entries().forEach((name, value) -> {
            if (command.keys().stream().anyMatch(key -> key.name().equals(name))) {
                keys.put(name, value);
            }
        });
        return new JobOrder(command.name(), keys, chosen.entries(), tiling);
    }

    private Checkpoint checkpoint(Progress progress) {
        if (checkpoint == null) {
            Fingerprint fingerprint = new Fingerprint();
            fingerprint.add("command", command.name());
            command.given().forEach(fingerprint::add);
            command.images().forEach((key, image) -> fingerprint.add(key, image, progress));
            checkpoint = new Checkpoint(around.resolve(fingerprint.name()));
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
