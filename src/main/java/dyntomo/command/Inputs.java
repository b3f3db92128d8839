package dyntomo.command;

import dyntomo.io.InputFiles;
import dyntomo.io.Tiffs;
import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the images that keys name. */
final class Inputs {
    private Inputs() {}

    /** The open image with a title, or else the file with that name. */
    static ImagePlus image(String name) {
        ImagePlus open = WindowManager.getImage(name);
        return open != null ? open : Tiffs.open(InputFiles.path(name));
    }

    /** The file that a key's value names or was read from, if there is one. */
    static Optional<Path> file(@Nullable Object value) {
        String name = null;
        if (value instanceof ImagePlus image && image.getOriginalFileInfo() != null) {
            name = image.getOriginalFileInfo().getFilePath();
        } else if (value instanceof String text) {
            name = text;
        }
        return Optional.ofNullable(name).map(File::new).filter(File::isFile).map(File::toPath);
    }
}
