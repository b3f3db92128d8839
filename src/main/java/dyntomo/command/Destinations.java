package dyntomo.command;

import dyntomo.base.BadInputException;
import dyntomo.base.Words;
import dyntomo.io.InputFiles;
import dyntomo.io.OutputFiles;
import dyntomo.io.Tiffs;
import ij.ImagePlus;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The outputs that were asked for, and the files that they go to. */
final class Destinations {
    private final Set<String> wanted = new HashSet<>();
    private final Map<Key, Path> files = new LinkedHashMap<>();

    /** Takes a file name, or {@code true} for an output that is wanted but not saved. */
    void set(Key key, String text) {
        files.remove(key);
        wanted.remove(key.name());
        if (!text.isBlank() && !Words.same(text, "false")) {
            wanted.add(key.name());
            if (!Words.same(text, "true")) {
                files.put(key, InputFiles.path(text));
            }
        }
    }

    boolean isWanted(String name) {
        return wanted.contains(name);
    }

    boolean isSaved(Key key) {
        return files.containsKey(key);
    }

    /** Refuses a file that cannot be written, is an input, or is named twice. */
    void check(List<Path> inputs) {
        List<Path> taken = new ArrayList<>(inputs);
        files.forEach((key, file) -> {
            OutputFiles.requireWritable(file);
            if (taken.stream().anyMatch(other -> OutputFiles.same(file, other))) {
                throw new BadInputException(key.name() + "=" + InputFiles.describe(file)
                        + " would overwrite an input or another output. Choose another name.");
            }
            taken.add(file);
        });
    }

    /** Saves images as TIFF and all else as text. Either every file appears, or none. */
    void save(TomographyCommand command, Runnable beforeCommit) {
        try (OutputFiles staged = new OutputFiles()) {
            files.forEach((key, file) -> {
                Object value = key.get(command);
                if (value instanceof ImagePlus image) {
                    staged.stage(file, stream -> Tiffs.write(image, stream));
                } else if (value != null) {
                    staged.stage(file, stream -> stream.write(value.toString().getBytes(StandardCharsets.UTF_8)));
                }
            });
            beforeCommit.run();
            staged.commit();
        }
    }
}
