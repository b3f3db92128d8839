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

    /** Keeps a copy of the image that a key names, for other machines. An earlier run's copy is not trusted. */
    public void share(String key, ImagePlus image) {
        OutputFiles.write(folder.resolve(key + ".tif"), stream -> Tiffs.write(image, stream));
    }

    public Optional<Path> shared(String key) {
        return Optional.of(folder.resolve(key + ".tif")).filter(Files::exists);
    }

    public StoredParts parts(JobOrder order) {
        return new StoredParts(folder, order.tiling(), order.checksum(), order.hasChecksums());
    }

    /** Removes our files, and the folder if it holds no others. The order goes last, so the rest stays of use. */
    public void discard() {
        HiddenFiles.remove(folder, PART + "|(input|start|outside|support)\\.tif|" + HiddenFiles.ANY_DRAFT);
        folder.resolve(ORDER).toFile().delete();
        removeIfEmpty(folder);
    }

    /** Whether any job has parts in a folder of checkpoints. */
    public static boolean anyPartsIn(Path around) {
        return Arrays.stream(Objects.requireNonNullElse(around.toFile().listFiles(), new File[0]))
                .flatMap(job -> Arrays.stream(Objects.requireNonNullElse(job.list(), new String[0])))
                .anyMatch(name -> name.matches(PART));
    }

    /** Leaves a file or a link of that name alone. */
    public static void removeIfEmpty(Path folder) {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            folder.toFile().delete();
        }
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
