package dyntomo.fiji;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Table;
import dyntomo.command.Commands;
import dyntomo.command.Key;
import dyntomo.command.StatusBar;
import dyntomo.command.TomographyCommand;
import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import ij.plugin.PlugIn;
import ij.plugin.filter.Analyzer;
import ij.plugin.frame.Editor;
import ij.plugin.frame.Recorder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** Runs any command from ImageJ's menu or from a macro. {@code plugins.config} passes it the command's shell name. */
public final class Bridge implements PlugIn {
    /** The key that the active image fills. */
    static final String ACTIVE_IMAGE = "input";

    private static final String TITLE = "Dynamic Tomography";

    @Override
    public void run(String name) {
        String options = Macro.getOptions();
        try {
            if (options == null) {
                converse(name);
            } else {
                execute(name, MacroOptions.parse(options));
            }
        } catch (BadInputException | CancellationException stop) {
            abort(String.valueOf(stop.getMessage()), stop instanceof BadInputException);
        } finally {
            IJ.showProgress(1.0);
        }
    }

    /** Asks again after a mistake, with the entries kept. */
    private static void converse(String name) {
        Optional<Map<String, String>> entries = Optional.of(Map.of());
        while (true) {
            entries = new OptionsDialog(Commands.named(name), entries.orElseThrow()).ask();
            if (entries.isEmpty()) {
                throw new CancellationException("Cancelled.");
            }
            try {
                execute(name, List.copyOf(entries.get().entrySet()));
                record(entries.get());
                return;
            } catch (BadInputException mistake) {
                IJ.showMessage(TITLE, wrapped(String.valueOf(mistake.getMessage())));
            }
        }
    }

    private static void execute(String name, List<Map.Entry<String, String>> options) {
        TomographyCommand command = Commands.named(name);
        command.setAll(options);
        if (command.wantsActiveImage()) {
            command.setInput(ACTIVE_IMAGE, WindowManager.getCurrentImage());
        }
        try (GrowingWindow window = new GrowingWindow()) {
            if (IJ.getInstance() != null && !Interpreter.isBatchMode()) {
                command.setViewer(window::show);
            }
            command.run(new StatusBar());
        }
        // The main output is shown last, so that it becomes the active image.
        for (int index = command.keys().size() - 1; index >= 0; index--) {
            Key key = command.keys().get(index);
            if (key.isOutput()) {
                show(command, key);
            }
        }
    }

    private static void show(TomographyCommand command, Key key) {
        Object output = command.getOutput(key.name());
        if (output instanceof ImagePlus image) {
            image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
            image.show();
        } else if (output instanceof Table table) {
            ResultsTable results = new ResultsTable();
            results.setPrecision(5);
            table.columns().forEach(column -> results.setValues(column, table.column(column)));
            // A macro reads the Results table, so the command's main table goes there.
            if (List.of("table", "output").contains(key.name())) {
                Analyzer.setResultsTable(results);
                results.show("Results");
            } else {
                results.show(key.label());
            }
        } else if (output instanceof String text) {
            // A text window can be saved, with nothing added to it.
            if (IJ.getInstance() != null) {
                Editor editor = new Editor();
                editor.create(command.name() + ".csv", text);
            }
        } else if (output instanceof Report report) {
            IJ.log(command.name() + ": " + report.toString().strip().replace('\n', ' '));
        }
    }

    private static void record(Map<String, String> entries) {
        if (Recorder.record) {
            if (entries.values().stream().anyMatch(value -> value.contains("] "))) {
                IJ.log("This command is not recorded, as a macro cannot hold a name with \"] \" in it.");
                Recorder.setCommand(null);
                return;
            }
            entries.forEach((key, value) -> {
                // The recorder escapes nothing, and adds brackets only around spaces.
                boolean looksQuoted = value.matches("[\\['][^ ]*");
                Recorder.recordOption(key, Recorder.fixString(looksQuoted ? "[" + value + "]" : value));
            });
            if (entries.isEmpty()) {
                // A line with no options at all would open the dialog when it is replayed.
                Recorder.recordOption(" ");
            }
        }
    }

    /** Ends the command, and the macro that called it. */
    private static void abort(String message, boolean mistake) {
        Recorder.setCommand(null);
        if (IJ.getInstance() == null) {
            System.err.println(TITLE + ": " + message);
        } else if (mistake) {
            IJ.error(TITLE, wrapped(message));
            return;
        }
        IJ.showStatus(message);
        Interpreter interpreter = Interpreter.getInstance();
        if (interpreter != null) {
            // Otherwise the interpreter opens an error dialog, on which a batch run would wait for ever.
            interpreter.setIgnoreErrors(true);
            interpreter.abort(message);
        }
        Macro.abort();
    }

    private static String wrapped(String message) {
        return message.replaceAll("(.{60,}?) ", "$1\n");
    }
}
