package dyntomo.fiji;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.base.Values;
import dyntomo.base.Words;
import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import dyntomo.job.ImageJProgress;
import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Runs any command from ImageJ's menu or from a macro. {@code plugins.config} passes it the command's shell name. */
public final class Bridge implements PlugIn {
    /** The key that the active image fills. */
    static final String ACTIVE_IMAGE = "input";

    private static final String TITLE = "Dynamic Tomography";
    private static final String ON_ERROR = "on_error";

    /** What bad input does to a macro. */
    private enum OnError {
        STOP,
        /** The macro goes on, and can ask {@link LastRun#error}. */
        CONTINUE,
        /** Java exits with status 1, which ImageJ by itself never does. */
        EXIT
    }

    @Override
    public void run(String name) {
        String text = Macro.getOptions();
        OnError onError = OnError.STOP;
        try {
            if (text == null) {
                converse(name);
                return;
            }
            List<Map.Entry<String, String>> options = new ArrayList<>();
            for (Map.Entry<String, String> option : MacroOptions.parse(text)) {
                if (Words.same(option.getKey(), ON_ERROR)) {
                    onError = Values.choice(ON_ERROR, option.getValue(), List.of(OnError.values()));
                } else {
                    options.add(option);
                }
            }
            execute(name, options, WindowManager.getCurrentImage());
        } catch (BadInputException mistake) {
            fail(String.valueOf(mistake.getMessage()), onError);
        } catch (CancellationException cancelled) {
            abort(String.valueOf(cancelled.getMessage()));
        } finally {
            IJ.showProgress(1.0);
        }
    }

    /** Breaks a message into lines that fit a dialog. */
    static String wrapped(String message) {
        return message.replaceAll("(.{60,}?) ", "$1\n");
    }

    /** Asks again after a mistake, with the entries kept. */
    private static void converse(String name) {
        ImagePlus active = WindowManager.getCurrentImage();
        Commands.named(name).requireSubject(active);
        Map<String, String> entries = OptionsDialog.suggested(Commands.named(name), active);
        String mistake = "";
        while (true) {
            entries = new OptionsDialog(Commands.named(name), active, entries, mistake)
                    .ask()
                    .orElseThrow(() -> new CancellationException("Cancelled."));
            try {
                execute(name, List.copyOf(entries.entrySet()), active);
                MacroOptions.record(entries);
                return;
            } catch (BadInputException refusal) {
                mistake = String.valueOf(refusal.getMessage());
                IJ.showProgress(1.0);
            }
        }
    }

    private static void execute(String name, List<Map.Entry<String, String>> options, @Nullable ImagePlus active) {
        TomographyCommand command = Commands.named(name);
        command.setAll(options);
        if (command.wantsActiveImage()) {
            command.setInput(ACTIVE_IMAGE, active);
        }
        try (GrowingWindow window = new GrowingWindow()) {
            if (IJ.getInstance() != null && !Interpreter.isBatchMode()) {
                command.setViewer(window::show);
            }
            command.run(new ImageJProgress());
        }
        LastRun.succeeded((Report) Objects.requireNonNull(command.getOutput("report")));
        Results.show(command);
    }

    private static void fail(String message, OnError onError) {
        LastRun.failed(message);
        Recorder.setCommand(null);
        if (onError == OnError.CONTINUE) {
            return;
        }
        if (onError == OnError.STOP && IJ.getInstance() != null && !GraphicsEnvironment.isHeadless()) {
            IJ.error(TITLE, wrapped(message));
            return;
        }
        System.err.println(TITLE + ": " + message);
        if (onError == OnError.EXIT) {
            System.exit(1);
        }
        abort(message);
    }

    /** Ends the command, and the macro that called it, without a dialog. */
    private static void abort(String message) {
        Recorder.setCommand(null);
        IJ.showStatus(message);
        Interpreter interpreter = Interpreter.getInstance();
        if (interpreter != null) {
            // Otherwise the interpreter opens an error dialog, on which a batch run would wait for ever.
            interpreter.setIgnoreErrors(true);
            interpreter.abort(message);
        }
        Macro.abort();
    }
}
