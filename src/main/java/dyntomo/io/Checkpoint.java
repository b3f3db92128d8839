package dyntomo.io;

import dyntomo.base.Table;
import dyntomo.parts.Piece;
import dyntomo.parts.Tiling;
import dyntomo.scan.Hyperstack;
import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The folder that holds one job's order and its finished parts. Every file in it appears whole or not at all, so any
 * number of processes may add parts, and any of them may be killed.
 */
public record Checkpoint(Path folder) {
    private static final String ORDER = "job.txt";

    /** The order, if the job was started before. */
    public Optional<JobOrder> order() {
        Path file = folder.resolve(ORDER);
        return Files.exists(file) ? Optional.of(JobOrder.read(file)) : Optional.empty();
    }

    /** Makes the folder. */
    public void start(JobOrder order) {
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw OutputFiles.unwritable(folder, failure);
        }
        write(folder.resolve(ORDER), stream -> stream.write(order.text().getBytes(StandardCharsets.UTF_8)));
    }

    /** Keeps a copy of the image that a key names, for other machines. */
    public void share(String key, ImagePlus image) {
        if (shared(key).isEmpty()) {
            write(folder.resolve(key + ".tif"), stream -> Tiffs.write(image, stream));
        }
    }

    public Optional<Path> shared(String key) {
        return Optional.of(folder.resolve(key + ".tif")).filter(Files::exists);
    }

    /** The parts that are still to be solved, in order. */
    public List<Integer> unfinished(Tiling tiling) {
        return IntStream.range(0, tiling.count())
                .filter(index -> !isFinished(tiling, index))
                .boxed()
                .toList();
    }

    public boolean isFinished(Tiling tiling, int index) {
        return file(tiling, index).layers() > 0;
    }

    public void keep(Tiling tiling, int index, Piece piece) {
        file(tiling, index).write(piece);
    }

    /** The whole result, whose planes are read from the parts when they are asked for. */
    public Piece joined(Tiling tiling) {
        List<Hyperstack> layers = IntStream.range(0, file(tiling, 0).layers())
                .mapToObj(layer -> tiling.joined(index -> file(tiling, index).layer(layer)))
                .toList();
        List<Table> tables = IntStream.range(0, tiling.count())
                .boxed()
                .flatMap(index -> file(tiling, index).table().stream())
                .toList();
        return new Piece(layers, Table.joined(tables).orElse(null));
    }

    /** Removes this job's folder, and with {@code andParent} the one around it if that is then empty. */
    public void discard(boolean andParent) {
        File own = folder.toFile();
        Arrays.stream(Objects.requireNonNullElse(own.listFiles(), new File[0])).forEach(File::delete);
        if (own.delete() && andParent) {
            own.getAbsoluteFile().getParentFile().delete();
        }
    }

    private PartFile file(Tiling tiling, int index) {
        return new PartFile(
                folder.resolve("part-" + index + ".raw"), tiling.part(index).shapeIn(tiling.shape()));
    }

    private static void write(Path file, OutputFiles.Content content) {
        try (OutputFiles files = new OutputFiles()) {
            files.stage(file, content);
            files.commit();
        }
    }
}
