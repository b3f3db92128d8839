package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Words;
import dyntomo.io.Images;
import dyntomo.io.InputFiles;
import dyntomo.io.StoredGeometry;
import dyntomo.io.scanner.ImportOptions;
import dyntomo.io.scanner.Importer;
import dyntomo.io.scanner.Layout;
import dyntomo.scan.AngleUnit;
import dyntomo.scan.Scan;
import ij.ImagePlus;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Reads what a scanner or another program wrote. */
@Plugin(
        type = Command.class,
        name = "import",
        menuPath = TomographyCommand.MENU + "Import Scan...",
        description = "Makes a scan of a scanner's file, a folder of TIFFs or an image. The geometry keys win "
                + "over the file.",
        visible = false,
        headless = true)
@Form(
        main = {"file", "folder", "angles"},
        advice = "Most scanner files need nothing more. Images and TIFF folders need their angles, and a "
                + "fan beam its distances.")
public final class ImportCommand extends GeometryKeys {
    @Parameter(
            label = "Image",
            description = "Sinograms or projections, or a file or folder as for the next key.",
            required = false,
            persist = false)
    private @Nullable ImagePlus input;

    @Parameter(
            label = "File",
            description = "NeXus, Data Exchange, MATLAB or TIFF, or a folder of TIFFs.",
            required = false,
            style = Key.FILE,
            persist = false)
    private @Nullable String file;

    @Parameter(
            label = "Or a folder of TIFFs",
            description = "A folder with a TIFF for each projection or sinogram.",
            required = false,
            style = Key.FOLDER,
            persist = false)
    private @Nullable String folder;

    @Parameter(
            label = "Dataset",
            description = "The path of the array to read, where the file has several.",
            required = false,
            persist = false)
    private @Nullable String dataset;

    @Parameter(
            label = "Layout",
            description = "What a bare image or array holds. Left out, it is the one that fits the angles.",
            required = false,
            persist = false)
    private @Nullable Layout layout;

    @Parameter(
            label = "Central rows",
            description = "How many detector rows to keep. Left out, all of a parallel beam, and those of a cone "
                    + "beam that are nearly level.",
            required = false,
            persist = false)
    private @Nullable Integer centralRows;

    @Parameter(
            label = "Scan",
            description = "The sinograms, with their geometry.",
            type = ItemIO.OUTPUT,
            persist = false)
    ImagePlus output;

    @Override
    public void setInput(String name, @Nullable Object value) {
        boolean isFile = Words.same(name, "input")
                && value != null
                && !(value instanceof ImagePlus)
                && !Inputs.isOpen(value.toString());
        super.setInput(isFile ? "file" : name, value);
    }

    @Override
    public boolean wantsActiveImage() {
        return input == null && file == null && folder == null;
    }

    @Override
    protected void compute(Report chosen, Progress progress) {
        String path = file != null ? file : folder;
        if (Stream.of(input, file, folder).filter(Objects::nonNull).count() != 1) {
            throw new BadInputException("Give one thing to import: input=FILE, input=FOLDER or an open image.");
        }
        ImportOptions options = new ImportOptions(
                dataset,
                layout,
                centralRows,
                (String) getInput("angles"),
                (AngleUnit) getInput("angle_unit"),
                geometryOptions());
        Importer importer = new Importer(options, chosen, progress);
        Scan scan = input != null ? importer.scan(input) : importer.scan(InputFiles.path(Objects.requireNonNull(path)));
        String name = input != null
                ? input.getShortTitle()
                : Inputs.title(Objects.requireNonNull(path)).replaceFirst("\\.\\w+$", "");
        output = StoredGeometry.image(name + "-scan", scan);
        if (input != null && input.getStackSize() == output.getStackSize()) {
            Images.copySequence(input, output);
        }
        describe(scan, chosen);
    }
}
