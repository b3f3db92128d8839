package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Words;
import dyntomo.io.Images;
import dyntomo.io.InputFiles;
import dyntomo.io.JobOrder;
import dyntomo.io.SliceSpacing;
import dyntomo.io.StoredGeometry;
import dyntomo.io.StoredSettings;
import dyntomo.parts.Job;
import dyntomo.parts.Piece;
import dyntomo.prepare.Symptoms;
import dyntomo.projector.Problem;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** A command that turns a scan into images. */
public abstract class ReconstructionCommand extends TomographyCommand {
    @Parameter(label = "Scan", description = "A scan with its geometry.", persist = false)
    private ImagePlus input;

    @Parameter(
            label = "Size (pixels)",
            description = "The pixels along a side of the result. Left out, they cover the field of view.",
            required = false,
            persist = false)
    private @Nullable Integer size;

    @Parameter(
            label = "Pixel width (length unit)",
            description = "The width of a pixel. Left out, size pixels cover the field of view.",
            required = false,
            persist = false)
    private @Nullable Double pixel;

    @Parameter(
            label = "Checkpoint folder",
            description = "Where a long job keeps its finished parts, so that it can go on after a stop. Left out, "
                    + "it is the output's name with .parts.",
            required = false,
            style = Key.FOLDER,
            persist = false)
    private @Nullable String checkpoint;

    @Parameter(
            label = "Spark master",
            description = "The URL of an Apache Spark master, whose workers solve the parts. Not inside Fiji.",
            required = false,
            style = Key.NOT_IN_FIJI,
            persist = false)
    private @Nullable String cluster;

    @Parameter(
            label = "Reconstruction",
            description = "Attenuation per unit of length.",
            type = ItemIO.OUTPUT,
            persist = false)
    ImagePlus output;

    private @Nullable ResumableRun resumable;

    /** Chooses the settings that were left out, and reports them as the keys that repeat them. */
    protected abstract Job plan(Problem problem, Report chosen, Progress progress);

    /** Sets the outputs other than the reconstruction. */
    protected void setOtherOutputs(Piece result, Grid grid, Report chosen) {}

    /** Every image that the job reads, by its key. */
    protected Map<String, ImagePlus> images() {
        return Map.of("input", input);
    }

    /** Whether the method copes by itself with an object that is wider than the detector. */
    protected boolean extendsViews() {
        return false;
    }

    @Override
    public final void requireSubject(@Nullable ImagePlus active) {
        super.requireSubject(active);
        Optional.ofNullable(active).ifPresent(StoredGeometry::scan);
    }

    /** The scan, for a method that needs its geometry. */
    protected final Scan scan() {
        return StoredGeometry.scan(input);
    }

    @Override
    protected final void compute(Report chosen, Progress progress) {
        Problem problem = problem(progress);
        Grid grid = problem.grid();
        chosen.put("size", grid.size());
        chosen.put("pixel", grid.pixel());
        Stages stages = Stages.of(progress, problem);
        resumable = checkpointFolder()
                .map(folder -> new ResumableRun(this, folder, checkpoint == null, cluster))
                .orElse(null);
        Piece result = resumable == null
                ? plan(problem, chosen, stages.tuning()).run(stages.solving())
                : resumable.run(problem, chosen, stages);
        output = image(name(), lasting("output", result.images()), grid, chosen);
        setOtherOutputs(result, grid, chosen);
    }

    @Override
    protected final void ended(boolean succeeded, Progress progress) {
        if (resumable != null) {
            resumable.end(succeeded, progress);
            resumable = null;
        }
    }

    /** The planes for an output, copied if they would otherwise go with the checkpoint. */
    protected final Hyperstack lasting(String key, Hyperstack planes) {
        return resumable != null && resumable.usedCheckpoint() && file(key).isEmpty() ? Movie.copyOf(planes) : planes;
    }

    /** A new command with the keys of an order, and no input yet. */
    static ReconstructionCommand ordered(JobOrder order) {
        if (!(Commands.named(order.command()) instanceof ReconstructionCommand command)) {
            throw new BadInputException("The checkpoint is damaged. Delete its folder to start the job afresh.");
        }
        order.keys().forEach(command::setInput);
        return command;
    }

    /** The keys that shape the result and differ from their defaults, in the order of their names. */
    final Map<String, String> given() {
        TomographyCommand plain = Commands.named(name());
        Map<String, String> given = new TreeMap<>();
        for (Key key : keys()) {
            Object value = key.get(this);
            if (key.isOutput()) {
                if (isWanted(key.name()) && !List.of("output", "report").contains(key.name())) {
                    given.put(key.name(), "true");
                }
            } else if (value != null
                    && !value.equals(key.get(plain))
                    && !List.of("input", "checkpoint", "cluster").contains(key.name())) {
                given.put(key.name(), Words.text(value));
            }
        }
        return given;
    }

    private Optional<Path> checkpointFolder() {
        if (checkpoint != null) {
            Path folder = InputFiles.path(checkpoint);
            if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
                throw new BadInputException("checkpoint=" + InputFiles.describe(folder)
                        + " is no folder that can be written. Make it, or choose another.");
            }
            return Optional.of(folder);
        }
        if (cluster != null && file("output").isEmpty()) {
            throw new BadInputException(
                    "cluster needs a folder that every machine shares. Give output=FILE or checkpoint=FOLDER there.");
        }
        return file("output").map(file -> file.resolveSibling(file.getFileName() + ".parts"));
    }

    /** The scan on its grid. */
    final Problem problem(Progress progress) {
        Scan scan = scan();
        Symptoms symptoms = Symptoms.of(scan);
        symptoms.warn(progress);
        Grid grid = scan.grid(size, pixel);
        if (symptoms.truncated() && scan.matrix() == null && !extendsViews()) {
            grid = symptoms.widened(grid, scan.geometry(), size == null, progress);
        }
        return Problem.of(scan, grid).withSliceSpacing(SliceSpacing.of(input));
    }

    /** A calibrated image on the grid, which records the settings so far. */
    protected final ImagePlus image(String suffix, Hyperstack planes, Grid grid, Report chosen) {
        ImagePlus image = Images.reconstruction(
                input.getShortTitle() + "-" + suffix,
                planes,
                grid.pixel(),
                StoredGeometry.read(input).orElseThrow().unit());
        SliceSpacing.calibrate(image, input);
        StoredSettings.write(image, name(), chosen);
        return image;
    }
}
