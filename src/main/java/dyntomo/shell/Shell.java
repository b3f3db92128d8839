package dyntomo.shell;

import dyntomo.base.BadInputException;
import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import dyntomo.keys.CommandKey;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs one command from {@code key=value} arguments. */
public final class Shell {
    private static final int FAULT = 1;
    private static final int BAD_INPUT = 2;
    private static final int CANCELLED = 130;
    private static final int SECONDS_TO_STOP = 30;

    private final PrintStream out;
    private final PrintStream err;
    private volatile @Nullable TomographyCommand running;

    public Shell(PrintStream out, PrintStream err) {
        this.out = out;
        this.err = err;
    }

    public static void main(String[] arguments) {
        Shell shell = new Shell(System.out, System.err);
        // Standard output is for the report alone, and libraries print their remarks there.
        System.setOut(System.err);
        CountDownLatch finished = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> shell.stop(finished)));
        int status;
        try {
            status = shell.run(List.of(arguments));
        } finally {
            finished.countDown();
        }
        System.exit(status);
    }

    /** Returns the exit status. */
    public int run(List<String> arguments) {
        try {
            if (arguments.isEmpty() || isHelp(arguments.get(0))) {
                out.print(Help.overview());
                return 0;
            }
            if (arguments.get(0).equals("--commands-page")) {
                out.print(CommandsPage.text());
                return 0;
            }
            TomographyCommand command = Commands.named(arguments.get(0));
            if (arguments.stream().anyMatch(Shell::isHelp)) {
                out.print(Help.of(command));
                return 0;
            }
            execute(command, arguments.subList(1, arguments.size()));
            return 0;
        } catch (BadInputException refusal) {
            err.println(refusal.getMessage());
            return BAD_INPUT;
        } catch (CancellationException stopped) {
            err.println("Cancelled.");
            return CANCELLED;
        } catch (RuntimeException fault) {
            err.println("Dynamic Tomography failed through a fault of its own. Please report this:");
            fault.printStackTrace(err);
            return FAULT;
        }
    }

    private void execute(TomographyCommand command, List<String> words) {
        running = command;
        command.setAll(words.stream().map(Shell::option).toList());
        for (CommandKey key : command.keySet().all()) {
            if (key.isOutput() && key.isRequired() && !command.keySet().isSaved(key)) {
                throw new BadInputException(command.name() + " needs a file to write. Give " + key.name() + "=FILE.");
            }
        }
        try (Terminal terminal = new Terminal(err, Boolean.getBoolean("dyntomo.terminal"))) {
            command.run(terminal);
        }
        out.print(command.getOutput("report"));
        out.flush();
    }

    private static Map.Entry<String, String> option(String word) {
        int sign = word.indexOf('=');
        if (sign < 1) {
            throw new BadInputException(BadInputException.quote(word)
                    + " is not an option. Write key=value, and quote a value with spaces.");
        }
        return Map.entry(word.substring(0, sign), word.substring(sign + 1));
    }

    private static boolean isHelp(String word) {
        return List.of("--help", "-h", "help").contains(word);
    }

    /** On Ctrl-C, lets the command tidy up before Java exits. */
    private void stop(CountDownLatch finished) {
        TomographyCommand command = running;
        if (command != null) {
            command.cancel("Interrupted.");
            try {
                finished.await(SECONDS_TO_STOP, TimeUnit.SECONDS);
            } catch (InterruptedException again) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
