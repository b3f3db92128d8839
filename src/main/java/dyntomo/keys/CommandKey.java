package dyntomo.keys;

import dyntomo.base.Progress;
import dyntomo.base.TypedValues;
import dyntomo.base.Words;
import ij.ImagePlus;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** One {@link Parameter} of a command, as users meet it. */
public class CommandKey {
    /** The value that leaves a setting to the command. */
    public static final String AUTO = "auto";

    /** The style of a key that names a file. */
    public static final String FILE = "file";

    /** The style of a key that names a folder. */
    public static final String FOLDER = "directory";

    /** The style of a key that does nothing when it is left out, where others are then chosen from the data. */
    public static final String NONE = "none";

    /** The style of a key that no dialog shows. */
    public static final String NOT_IN_FIJI = "shell";

    private final Field field;
    private final Parameter parameter;

    private CommandKey(Field field) {
        this.field = field;
        parameter = Objects.requireNonNull(field.getAnnotation(Parameter.class));
        field.setAccessible(true);
    }

    /** The same key again, for the name that this class once had. */
    protected CommandKey(CommandKey other) {
        this(other.field);
    }

    /** A command's keys: the inputs and then the outputs, each with the most general first. */
    static List<CommandKey> of(Class<?> command) {
        List<CommandKey> keys = new ArrayList<>();
        for (Class<?> type = command; type != null; type = type.getSuperclass()) {
            keys.addAll(
                    0,
                    Arrays.stream(type.getDeclaredFields())
                            .filter(field -> field.isAnnotationPresent(Parameter.class))
                            .map(field -> new CommandKey(field))
                            .toList());
        }
        keys.sort(Comparator.comparing((CommandKey key) -> key.isOutput()).thenComparing(key -> !key.isRequired()));
        return List.copyOf(keys);
    }

    public String name() {
        return Words.key(field.getName());
    }

    public String label() {
        return parameter.label();
    }

    public String description() {
        return parameter.description();
    }

    public boolean isOutput() {
        return parameter.type() == ItemIO.OUTPUT;
    }

    /** For an input, whether it must be given. For an output, whether the shell must be told where to save it. */
    public boolean isRequired() {
        return parameter.required();
    }

    public boolean hasStyle(String style) {
        return parameter.style().equals(style);
    }

    public boolean isPath() {
        return hasStyle(FILE) || hasStyle(FOLDER);
    }

    /** The word for this key when it is left out and has no fixed default. */
    String leftOut() {
        return isPath() || hasStyle(NOT_IN_FIJI) ? "" : hasStyle(NONE) ? NONE : AUTO;
    }

    Field field() {
        return field;
    }

    public boolean isNumber() {
        return List.<Class<?>>of(int.class, Integer.class, double.class, Double.class)
                .contains(field.getType());
    }

    public boolean isImage() {
        return field.getType() == ImagePlus.class;
    }

    /** Whether the value is true or false, with no third state that leaves it to the command. */
    public boolean isFlag() {
        return field.getType() == boolean.class;
    }

    /** The values that this key takes, or nothing if they cannot be listed. */
    public List<String> choices() {
        return isFlag() || field.getType() == Boolean.class
                ? List.of("true", "false")
                : TypedValues.constants(field.getType()).stream().map(Words::of).toList();
    }

    @Nullable
    Object get(KeyedCommand command) {
        try {
            return field.get(command);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    void set(KeyedCommand command, @Nullable Object value) {
        try {
            field.set(command, value);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Imports the scanner's file that this key names, if it names one. */
    void load(KeyedCommand command, Progress progress) {
        if (get(command) instanceof ImagePlus image) {
            set(command, Inputs.loaded(image, progress));
        }
    }

    /** Converts text, a file or a script's value to this key's type. */
    Object convert(Object value) {
        if (isImage()) {
            return value instanceof ImagePlus ? value : Inputs.named(Words.text(value));
        }
        return TypedValues.of(name(), Words.text(value), field.getType());
    }
}
