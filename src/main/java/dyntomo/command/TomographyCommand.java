package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Memory;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Threads;
import dyntomo.base.Words;
import dyntomo.io.OutputLocks;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.scijava.Cancelable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** What all commands share: strict keys, saving, progress and cancelling. None of it needs a SciJava context. */
public abstract class TomographyCommand implements Command, Cancelable {
    /** The menu that holds every command. */
    public static final String MENU = "Plugins>Dynamic Tomography>";

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Report",
            required = false,
            persist = false,
            description = "What was chosen and measured, as key=value lines.")
    @Nullable
    Report report;

    private final List<Key> keys = Key.of(getClass());
    private final Map<Key, @Nullable Object> defaults = new HashMap<>();
    private final Destinations destinations = new Destinations();

    private volatile @Nullable String cancelReason;
    private @Nullable Consumer<ImagePlus> viewer;

    /** Sets the outputs from the inputs. */
    protected abstract void compute(Report chosen, Progress progress);

    /** The command's name in the shell. */
    public final String name() {
        return plugin().name();
    }

    /** The command's entry in the menu. */
    public final String title() {
        return plugin().menuPath().substring(MENU.length());
    }

    public final String description() {
        return plugin().description();
    }

    public final Form form() {
        return Objects.requireNonNull(getClass().getAnnotation(Form.class));
    }

    /** How dialogs and help show an input that is left out. Ask a new command. */
    public final String defaultText(Key key) {
        Object value = key.get(this);
        return value == null ? key.leftOut() : Words.text(value);
    }

    /** Refuses the active image, or the lack of one, before a person is asked to fill in a dialog. */
    public void requireSubject(@Nullable ImagePlus active) {
        if (active == null && keys.stream().anyMatch(key -> key.name().equals("input") && key.isRequired())) {
            throw new BadInputException("No image is open. Open one, or use Import Scan or Open Sample.");
        }
    }

    public final List<Key> keys() {
        return keys;
    }

    /** Finds a key, whatever its letter case, underscores and hyphens. */
    public final Key key(String name) {
        return keys.stream()
                .filter(key -> Words.same(key.name(), name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(name() + " has no key " + BadInputException.quote(name)
                        + ". Did you mean "
                        + Words.nearest(name, keys.stream().map(Key::name).toList()) + "?"));
    }

    /** Sets keys from text, refusing one that is given twice. */
    public final void setAll(List<Map.Entry<String, String>> options) {
        Set<Key> seen = new HashSet<>();
        for (Map.Entry<String, String> option : options) {
            Key key = key(option.getKey());
            if (!seen.add(key)) {
                throw new BadInputException(key.name() + " is given twice. Keep one.");
            }
            setInput(option.getKey(), option.getValue());
        }
    }

    /** Whether ImageJ's active image is to fill the key {@code input}. */
    public boolean wantsActiveImage() {
        return keys.stream().anyMatch(key -> key.name().equals("input") && key.get(this) == null);
    }

    /** Whether an output goes to a file. */
    public final boolean isSaved(Key output) {
        return destinations.isSaved(output);
    }

    /** Sets an input, or names the file of an output. Nothing, or {@code auto}, restores an input's default. */
    public void setInput(String name, @Nullable Object value) {
        Key key = key(name);
        String text = value == null ? "" : value.toString();
        if (key.isOutput()) {
            destinations.set(key, text);
            return;
        }
        if (!defaults.containsKey(key)) {
            defaults.put(key, key.get(this));
        }
        boolean leftOut =
                text.isBlank() || Words.same(text, Key.AUTO) || text.strip().equalsIgnoreCase(key.leftOut());
        key.set(this, value == null || leftOut ? defaults.get(key) : key.convert(value));
    }

    public final @Nullable Object getInput(String name) {
        return key(name).get(this);
    }

    public final @Nullable Object getOutput(String name) {
        return getInput(name);
    }

    @Override
    public final boolean isCanceled() {
        return cancelReason != null;
    }

    @Override
    public final void cancel(@Nullable String reason) {
        cancelReason = Objects.requireNonNullElse(reason, "");
    }

    @Override
    public final @Nullable String getCancelReason() {
        return cancelReason;
    }

    /** Runs for SciJava, which learns of a cancellation from {@link #isCanceled}. */
    @Override
    public final void run() {
        try {
            run(new StatusBar());
        } catch (CancellationException stopped) {
            cancel(stopped.getMessage());
        }
    }

    /**
     * Computes the outputs, and saves those that have a file.
     *
     * @throws BadInputException for anything that the user can correct
     * @throws CancellationException after {@link #cancel(String)}, or if the progress throws it
     */
    public final void run(Progress shown) {
        List<Key> inputs = keys.stream().filter(key -> !key.isOutput()).toList();
        for (Key key : inputs) {
            if (key.isRequired() && key.get(this) == null) {
                throw new BadInputException(name() + " needs " + key.name() + ". " + key.description());
            }
        }
        destinations.check();
        InputChecks.requireApart(this, destinations.files());
        Watch progress = new Watch(this, shown);
        OutputLocks locks = OutputLocks.on(destinations.files().values(), progress);
        try (locks) {
            computeAndSave(inputs, progress);
        }
    }

    private void computeAndSave(List<Key> inputs, Watch progress) {
        boolean saved = false;
        try {
            inputs.forEach(key -> key.load(this, progress));
            InputChecks.requireValues(this, progress);
            Report chosen = new Report();
            report = chosen;
            Threads.withHeartbeat(progress::repeat, () -> compute(chosen, progress));
            destinations.save(this, savesWhenCancelled() ? Progress.NONE : progress);
            destinations.reopenVirtualStacks(this);
            saved = true;
        } catch (OutOfMemoryError exhausted) {
            throw new BadInputException(
                    "The job ran out of memory. Use a smaller size or fewer frames, or " + Memory.MORE + ".",
                    exhausted);
        } finally {
            ended(saved, progress);
        }
    }

    /** Names who is shown the result so far, each time that it grows. */
    public final void setViewer(Consumer<ImagePlus> shown) {
        viewer = shown;
    }

    protected final void preview(Supplier<ImagePlus> soFar) {
        if (viewer != null) {
            viewer.accept(soFar.get());
        }
    }

    /** Whether the command ends with a useful result when it is cancelled. */
    protected boolean savesWhenCancelled() {
        return false;
    }

    /** Is called after every run, and told whether all outputs are safe. */
    protected void ended(boolean succeeded, Progress progress) {}

    /** The file that an output goes to. */
    protected final Optional<Path> file(String output) {
        return destinations.file(key(output));
    }

    /** Whether an output that costs extra was asked for. */
    protected final boolean isWanted(String output) {
        return destinations.isWanted(output);
    }

    private Plugin plugin() {
        return Objects.requireNonNull(getClass().getAnnotation(Plugin.class));
    }
}
