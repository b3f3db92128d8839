package dyntomo.io;

import dyntomo.base.Progress;
import dyntomo.parts.Tiling;
import dyntomo.plan.Plan;
import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The folder that holds one job's order and its finished parts, named by the job's fingerprint. Every file in it
 * appears whole or not at all, so any number of processes may add parts for the run that has the lock, and any of them
 * may be killed.
 */
public record Checkpoint(Path folder) {
    private static final String ORDER = "job.txt";
    private static final String PART = "part-[0-9]+\\.raw";

    /** Refuses if another run is at work on this job. Makes the folder around the job's. */
    public RunLock lock(Progress progress) {
        make(around());
        return RunLock.on(folder, progress);
    }

    /** Whether there is an order, be it sound or not. */
    public boolean isStarted() {
        return Files.exists(folder.resolve(ORDER));
    }

    /**
     * The order, unless it is missing, damaged, or another job's. One from a newer version is refused.
     *
     * @param images gives an image that the plan reads, by its key
     */
    public Optional<JobOrder> order(Function<String, Hyperstack> images) {
        return isStarted() ? orderFile().read(images) : Optional.empty();
    }

    /** The same for a job whose inputs are at hand. An order without a checksum is held against them. */
    public Optional<JobOrder> order(JobInputs job) {
        return order(job::planes)
                .filter(order ->
                        order.hasChecksums() || new FirstFormat(orderFile().lines()).isOf(job));
    }

    /** Makes the folder. Parts that are in it count only if they were solved for the same order. */
    public JobOrder start(Plan plan, Tiling tiling) {
        make(folder);
        return orderFile().write(plan, tiling);
    }

    /** Keeps a copy of the image that a key names, for other machines, and gives its path. */
    Path keepCopy(String key, ImagePlus image, Progress progress) {
        Path copy = folder.resolve(key + ".tif");
        try (OutputFiles files = new OutputFiles()) {
            Tiffs.stage(files, copy, image, progress);
            files.commit();
        }
        return copy;
    }

    public SourcesFile sources() {
        return new SourcesFile(folder.resolve("sources.bin"));
    }

    /** Removes what a run handed to its workers. Any of them that is still at work then keeps nothing. */
    public void dismissWorkers() {
        HiddenFiles.remove(folder, "sources\\.bin|(input|start|outside|support)\\.tif");
    }

    public StoredParts parts(JobOrder order) {
        return new StoredParts(folder, order.tiling(), order.checksum(), order.hasChecksums());
    }

    /** Removes our files, and the folder if it holds no others. The order goes last, so the rest stays of use. */
    public void discard() {
        dismissWorkers();
        HiddenFiles.remove(folder, PART + "|" + HiddenFiles.ANY_DRAFT);
        folder.resolve(ORDER).toFile().delete();
        removeIfEmpty(folder);
    }

    /** Whether a folder of checkpoints may hold a job in format 1. That shows without knowing the job's name. */
    public static boolean anyInFirstFormat(Path around) {
        return jobsIn(around)
                .map(job -> new Checkpoint(job.toPath()))
                .anyMatch(job -> job.isStarted() && !job.orderFile().isSealed());
    }

    /** Whether any job has parts in a folder of checkpoints. */
    public static boolean anyPartsIn(Path around) {
        return jobsIn(around)
                .flatMap(job -> Arrays.stream(Objects.requireNonNullElse(job.list(), new String[0])))
                .anyMatch(name -> name.matches(PART));
    }

    /** Leaves a file or a link of that name alone. */
    public static void removeIfEmpty(Path folder) {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            folder.toFile().delete();
        }
    }

    private static Stream<File> jobsIn(Path around) {
        return Arrays.stream(Objects.requireNonNullElse(around.toFile().listFiles(), new File[0]));
    }

    private Path around() {
        return Objects.requireNonNull(folder.toAbsolutePath().getParent());
    }

    private OrderFile orderFile() {
        return new OrderFile(folder.resolve(ORDER), String.valueOf(folder.getFileName()));
    }

    private static void make(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException failure) {
            throw OutputFiles.unwritable(folder, failure);
        }
    }
}
