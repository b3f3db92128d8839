package dyntomo.io;

import dyntomo.base.Report;
import ij.ImagePlus;
import java.util.Optional;

/** The settings that made a result, in its image's properties. */
public final class StoredSettings {
    /** The newest format that this version writes. */
    public static final int FORMAT = 1;

    private static final String PREFIX = "dyntomo.result.";

    private StoredSettings() {}

    public static void write(ImagePlus image, String command, Report settings) {
        image.setProp(PREFIX + "format", Integer.toString(FORMAT));
        image.setProp(PREFIX + "command", command);
        settings.entries().forEach((key, value) -> image.setProp(PREFIX + key, value));
    }

    /** One setting of a result, such as {@code rank}. */
    public static Optional<String> read(ImagePlus image, String key) {
        return Optional.ofNullable(ImageProperties.of(image).get(PREFIX + key));
    }
}
