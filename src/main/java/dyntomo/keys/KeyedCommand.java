package dyntomo.keys;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A command whose {@code @Parameter} fields are its keys. */
public interface KeyedCommand {
    /** The command's name in the shell. */
    String name();

    /** Sets an input, or names the file of an output. Nothing, or {@code auto}, restores an input's default. */
    void setInput(String name, @Nullable Object value);

    /** What the command prints beside its choices. Given back with those, they are passed over. */
    default List<String> figures() {
        return List.of();
    }
}
