package dyntomo.command;

import org.scijava.Priority;
import org.scijava.convert.ConvertService;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import org.scijava.plugin.PluginInfo;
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
        for (TomographyCommand command : Commands.all()) {
            PluginInfo<?> found = plugins.getPlugin(command.getClass());
            if (found != null) {
                plugins.removePlugin(found);
            }
            plugins.addPlugin(new StrictInfo(command.getClass(), converter));
        }
    }
}
