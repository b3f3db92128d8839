package dyntomo.io;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.prepare.Treatment;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where workers find the images of a job. Each is the user's own file or a copy in the checkpoint, and every plane that
 * is read from either is held against the checksum that it had on the driver.
 */
public final class Sources {
    private static final String INPUT = "input";
    private static final String OUTSIDE = "outside";

    private final Map<String, Source> images;
    private final String layout;
    private final Treatment treatment;

    /**
     * A job as its driver has it.
     *
     * @param scan the one that is solved
     */
    public record Origin(JobInputs inputs, JobInputs.Names names, Scan scan, Checkpoint checkpoint) {}

    /** A worker cannot read the user's own file, or finds other values in it. A copy will serve. */
    public static final class OutOfReach extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private OutOfReach(@Nullable Throwable cause) {
            super(cause);
        }
    }

    private record Source(Path file, boolean isCopy, PlaneChecksums checksums) {
        Hyperstack guarding(Hyperstack planes) {
            Hyperstack checked = checksums.guarding(planes, this::mismatch);
            return Hyperstack.of(planes.shape(), index -> reading(() -> checked.plane(index)));
        }

        <T> T reading(Supplier<T> step) {
            try {
                return step.get();
            } catch (BadInputException refusal) {
                throw isCopy ? refusal : new OutOfReach(refusal);
            }
        }

        RuntimeException mismatch() {
            return isCopy
                    ? new BadInputException(InputFiles.describe(file) + " was damaged while the job ran. Check the "
                            + "disk, and run the same command again.")
                    : new OutOfReach(null);
        }
    }

    private Sources(Map<String, Source> images, String layout, Treatment treatment) {
        this.images = images;
        this.layout = layout;
        this.treatment = treatment;
    }

    /** Names each image's own file, and copies those that have none. */
    public static Sources of(Origin origin, Progress progress) {
        Map<String, Source> images = new TreeMap<>();
        origin.names
                .checksums()
                .forEach((key, checksums) -> images.put(
                        key,
                        origin.inputs
                                .file(key)
                                .map(file -> new Source(file, false, checksums))
                                .orElseGet(() -> copy(key, checksums, origin, progress))));
        return new Sources(images, layout(origin.scan), origin.inputs.treatment());
    }

    /** With copies in place of the user's own files. */
    public Sources copied(Origin origin, Progress progress) {
        Map<String, Source> copies = new TreeMap<>(images);
        copies.replaceAll((key, source) -> source.isCopy ? source : copy(key, source.checksums, origin, progress));
        return new Sources(copies, layout, Treatment.NONE);
    }

    /** The user's own files among these. */
    public List<Path> originals() {
        return images.values().stream()
                .filter(source -> !source.isCopy)
                .map(Source::file)
                .toList();
    }

    /** The scan as the driver took it in. This, and reading its planes, may throw {@link OutOfReach}. */
    public Scan scan() {
        Source source = source(INPUT);
        Scan scan = source.reading(() -> {
            Scan stored = StoredGeometry.scan(PictureFile.open(source.file).image());
            return source.isCopy ? stored : treatment.of(stored);
        });
        if (!source.isCopy && !layout(scan).equals(layout)) {
            throw source.mismatch();
        }
        return scan.with(source.guarding(scan.sinograms()))
                .withOutside(images.containsKey(OUTSIDE) ? planes(OUTSIDE) : null);
    }

    /** The same for any other image, by its key. */
    public Hyperstack planes(String key) {
        Source source = source(key);
        return source.guarding(
                source.reading(() -> PictureFile.open(source.file).planes()));
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeInt(images.size());
        for (Map.Entry<String, Source> image : images.entrySet()) {
            out.writeUTF(image.getKey());
            out.writeUTF(image.getValue().file.toString());
            out.writeBoolean(image.getValue().isCopy);
            image.getValue().checksums.writeTo(out);
        }
        out.writeUTF(layout);
        treatment.writeTo(out);
    }

    static Sources read(DataInput in) throws IOException {
        Map<String, Source> images = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            images.put(
                    in.readUTF(), new Source(InputFiles.path(in.readUTF()), in.readBoolean(), PlaneChecksums.read(in)));
        }
        return new Sources(images, in.readUTF(), Treatment.read(in));
    }

    private Source source(String key) {
        return Optional.ofNullable(images.get(key)).orElseThrow(() -> JobInputs.missing(key));
    }

    private static Source copy(String key, PlaneChecksums checksums, Origin origin, Progress progress) {
        Hyperstack planes = checksums.guarding(
                origin.inputs.planes(key),
                () -> new BadInputException("The image " + key + " was changed while the job ran. Put it back as it "
                        + "was to go on from the finished parts, or run the command again to start afresh."));
        ImagePlus image =
                key.equals(INPUT) ? StoredGeometry.virtual(key, origin.scan.with(planes)) : Images.virtual(key, planes);
        return new Source(
                origin.checkpoint.keepCopy(key, image, progress.renamed("Copying for the workers")), true, checksums);
    }

    /** A hash of all but the values. */
    private static String layout(Scan scan) {
        Fingerprint hash = new Fingerprint();
        hash.addLayout(
                INPUT,
                StoredGeometry.virtual(
                        INPUT,
                        scan.with(Hyperstack.of(
                                scan.shape(), plane -> new float[scan.shape().planeSize()]))));
        return hash.name();
    }
}
