package dyntomo.keys;

import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/** Marks the inputs that may be left out as settled, or SciJava would fill them with zero or ask for them. */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.FIRST)
public class SettledInputs extends AbstractPreprocessorPlugin {
    @Override
    public void process(Module module) {
        if (module.getDelegateObject() instanceof KeyedCommand) {
            for (ModuleItem<?> input : module.getInfo().inputs()) {
                if (!input.isRequired() || input.getValue(module) != null) {
                    module.resolveInput(input.getName());
                }
            }
        }
    }
}
