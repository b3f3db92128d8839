package dyntomo.command;

import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.io.scanner.Inspection;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Says what a file or folder holds. */
@Plugin(
        type = Command.class,
        name = "inspect",
        menuPath = TomographyCommand.MENU + "Inspect Scan...",
        description = "Prints the size and the geometry that a file or folder states, without reading its pixels.",
        visible = false,
        headless = true)
@Form(
        main = {"file", "folder"},
        advice = "Use it before a long import, to see how the file will be read. It takes the keys of import.")
public final class InspectCommand extends SourceKeys {
    @Override
    protected void compute(Report chosen, Progress progress) {
        Inspection inspection = new Inspection(importOptions(null), chosen, progress);
        image().ifPresentOrElse(inspection::describe, () -> inspection.describe(path()));
    }
}
