package dyntomo.command;

import dyntomo.keys.StrictInfo;
import org.scijava.Priority;
import org.scijava.convert.ConvertService;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import org.scijava.plugin.PluginService;
import org.scijava.service.AbstractService;
import org.scijava.service.SciJavaService;
import org.scijava.service.Service;

/** Registers the commands with SciJava so that scripts get the shell's keys and refusals. See {@link StrictInfo}. */
@Plugin(type = Service.class, priority = Priority.LOW)
public final class StrictCommands extends AbstractService implements SciJavaService {
    @Parameter
    private PluginService plugins;

    @Parameter
    private ConvertService converter;

    @Override
    public void initialize() {
        Commands.all().forEach(command -> StrictInfo.register(command.getClass(), plugins, converter));
    }
}
