package dyntomo.command;

import dyntomo.base.Words;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandModuleItem;
import org.scijava.module.ModuleException;
import org.scijava.module.ModuleInfo;
import org.scijava.plugin.Plugin;

/**
 * Has SciJava hand a script's keys and values to the command as they are. Its own conversion drops a bad value with a
 * line in the log, and the command would then run on the default.
 */
final class StrictInfo extends CommandInfo {
    private final List<Key> keys;

    StrictInfo(Class<? extends Command> command) {
        super(command, command.getAnnotation(Plugin.class));
        keys = Key.of(command);
    }

    @Override
    public CommandModule createModule() throws ModuleException {
        return new CommandModule(this) {
            @Override
            public void setInput(String name, @Nullable Object value) {
                ((TomographyCommand) getCommand()).setInput(name, value);
            }
        };
    }

    @Override
    public @Nullable CommandModuleItem<?> getInput(String name) {
        // A script may spell a key as the shell does, and may name the file of an output.
        Key key = keys.stream()
                .filter(known -> Words.same(known.name(), name))
                .findFirst()
                .orElse(null);
        if (key == null) {
            return null;
        }
        // Fiji must still turn a Dataset into an ImagePlus.
        return key.isImage() && !key.isOutput()
                ? super.getInput(key.field().getName())
                : new Untyped(this, key.field());
    }

    private static final class Untyped extends CommandModuleItem<Object> {
        Untyped(ModuleInfo info, Field field) {
            super(info, field);
        }

        @Override
        public Class<Object> getType() {
            return Object.class;
        }
    }
}
