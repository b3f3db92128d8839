package dyntomo.keys;

import dyntomo.base.Words;
import ij.ImagePlus;
import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandModuleItem;
import org.scijava.convert.ConvertService;
import org.scijava.module.ModuleException;
import org.scijava.module.ModuleInfo;
import org.scijava.plugin.Plugin;
import org.scijava.plugin.PluginInfo;
import org.scijava.plugin.PluginService;

/**
 * Has SciJava hand a script's keys and values to the command as they are. Its own conversion drops a bad value with a
 * line in the log, and the command would then run on the default.
 */
public final class StrictInfo extends CommandInfo {
    private final List<CommandKey> keys;

    private final ConvertService converter;

    private StrictInfo(Class<? extends Command> command, ConvertService converter) {
        super(command, command.getAnnotation(Plugin.class));
        this.converter = converter;
        keys = CommandKey.of(command);
    }

    /** Takes the place of what SciJava has found for a {@link KeyedCommand}. */
    public static void register(Class<? extends Command> command, PluginService plugins, ConvertService converter) {
        PluginInfo<?> found = plugins.getPlugin(command);
        if (found != null) {
            plugins.removePlugin(found);
        }
        plugins.addPlugin(new StrictInfo(command, converter));
    }

    @Override
    public CommandModule createModule() throws ModuleException {
        return new CommandModule(this) {
            @Override
            public void setInput(String name, @Nullable Object value) {
                // Fiji's other kinds of image, such as a Dataset, must still become an ImagePlus.
                boolean foreign = value != null
                        && !(value instanceof CharSequence || value instanceof File || value instanceof Path)
                        && !(value instanceof Number || value instanceof Boolean || value instanceof Enum<?>)
                        && converter.supports(value, ImagePlus.class);
                ((KeyedCommand) getCommand())
                        .setInput(name, foreign ? converter.convert(value, ImagePlus.class) : value);
            }
        };
    }

    @Override
    public @Nullable CommandModuleItem<?> getInput(String name) {
        // A script may spell a key as the shell does, and may name the file of an output.
        CommandKey key = keys.stream()
                .filter(known -> Words.same(known.name(), name))
                .findFirst()
                .orElse(null);
        if (key == null) {
            return null;
        }
        return new Untyped(this, key.field());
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
