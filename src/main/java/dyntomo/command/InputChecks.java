package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Progress;
import dyntomo.io.InputFiles;
import dyntomo.io.OutputFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** What every command demands of its inputs. */
final class InputChecks {
    private InputChecks() {}

    /** Refuses an output that would overwrite an input, before any work. */
    static void requireApart(TomographyCommand command, Map<Key, Path> outputs) {
        List<Path> inputs = command.keys().stream()
                .filter(key -> !key.isOutput())
                .flatMap(key -> Inputs.file(key.get(command)).stream())
                .toList();
        outputs.forEach((key, file) -> {
            if (inputs.stream().anyMatch(input -> OutputFiles.same(file, input))) {
                throw new BadInputException(key.name() + "=" + InputFiles.describe(file)
                        + " would overwrite an input. Choose another name.");
            }
        });
    }

    /** Is called when the inputs are loaded, before anything is computed from them. */
    static void requireValues(TomographyCommand command, Progress progress) {}
}
