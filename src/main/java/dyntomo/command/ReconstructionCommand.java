package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.Images;
import dyntomo.io.InputFiles;
import dyntomo.io.JobInputs;
import dyntomo.io.SliceSpacing;
import dyntomo.io.StoredGeometry;
import dyntomo.io.StoredSettings;
import dyntomo.job.ClusterService;
import dyntomo.job.ResumableRun;
import dyntomo.job.Solved;
import dyntomo.job.Stages;
import dyntomo.job.Workers;
import dyntomo.keys.CommandKey;
import dyntomo.parts.Job;
import dyntomo.parts.Piece;
import dyntomo.plan.Planner;
import dyntomo.plan.Problems;
import dyntomo.projector.Problem;
import dyntomo.reconstruct.SearchCost;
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
            style = CommandKey.FOLDER,
            persist = false)
    private @Nullable String checkpoint;

    @Parameter(
            label = "Spark master",
            description = "The URL of an Apache Spark master, whose workers solve the parts. Not inside Fiji.",
            required = false,
            style = CommandKey.NOT_IN_FIJI,
            persist = false)
    private @Nullable String cluster;

    @Parameter(
            label = "Reconstruction",
            description = "Attenuation per unit of length.",
            type = ItemIO.OUTPUT,
            persist = false)
    ImagePlus output;

    private @Nullable ResumableRun resumable;

    /** The method with the keys that were given. A command from elsewhere has none, and overrides {@link #plan}. */
    @Nullable
    Planner planner() {
        return null;
    }

    /**
     * For a command from elsewhere: chooses the settings that were left out, and reports them. Such a job cannot be
     * stored, so it runs in one go.
     */
    protected Job plan(Problem problem, Report chosen, Progress progress) {
        throw new UnsupportedOperationException(getClass().getName() + " does not override plan.");
    }

    /** Sets the outputs other than the reconstruction. */
    protected void setOtherOutputs(Piece result, Grid grid, Report chosen) {}

    /** Every image that the job reads, by its key. */
    protected Map<String, ImagePlus> images() {
        return Map.of("input", input);
    }

    /** Whether the method of {@link #plan} copes by itself with an object that is wider than the detector. */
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
        Scan scan = scan();
        Planner planner = planner();
        Problem problem = Problems.of(
                        scan, size, pixel, planner == null ? extendsViews() : planner.extendsViews(), progress)
                .withSliceSpacing(SliceSpacing.of(input));
        Grid grid = problem.grid();
        Piece result;
        if (planner == null) {
            print(grid, chosen);
            result = unstored(problem, chosen, progress);
        } else {
            Solved solved = solved(scan, problem, planner, progress);
            grid = solved.plan().grid();
            print(grid, chosen);
            solved.plan().addTo(chosen);
            result = solved.result();
        }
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

    private static void print(Grid grid, Report chosen) {
        chosen.put("size", grid.size());
        chosen.put("pixel", grid.pixel());
    }

    private Piece unstored(Problem problem, Report chosen, Progress progress) {
        if (checkpoint != null || cluster != null) {
            throw new BadInputException(name() + " runs in one go, on this machine. Leave checkpoint and cluster out.");
        }
        Stages stages = new Stages(progress, SearchCost.ofExcerpt(problem));
        return plan(problem, chosen, stages.choosing()).run(stages.solving());
    }

    private Solved solved(Scan scan, Problem problem, Planner planner, Progress progress) {
        Optional<Path> folder = checkpointFolder();
        if (folder.isEmpty()) {
            return Solved.inOneGo(scan, problem, planner, progress);
        }
        Map<String, String> given = keySet().given(Commands.named(name()));
        List.of("input", "checkpoint", "cluster", "output", "report").forEach(given::remove);
        JobInputs inputs = new JobInputs(name(), given, images(), problem.sliceSpacing());
        resumable =
                new ResumableRun(inputs, folder.get(), checkpoint == null, cluster == null ? null : workers(cluster));
        return resumable.run(scan, problem, planner, progress);
    }

    @SuppressWarnings("deprecation") // A user's own service may be offered under the old name.
    private static Workers workers(String master) {
        return Workers.at(master, List.of(Cluster.class, ClusterService.class));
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
