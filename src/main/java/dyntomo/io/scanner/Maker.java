package dyntomo.io.scanner;

import dyntomo.io.Folders;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The makers of laboratory scanners that write their settings as text. */
enum Maker {
    NIKON,
    SKYSCAN,
    PHOENIX,
    TESCAN;

    /** By the file's content. One that is cut short may show only in its name. */
    static Optional<Maker> of(SettingsFile file) {
        return Stream.of(values())
                .filter(maker -> maker.wrote(file))
                .findFirst()
                .or(() -> named(file.path()));
    }

    /** The maker whose settings alone have such a name. */
    static Optional<Maker> named(Path file) {
        return Stream.of(values()).filter(maker -> maker.names(file)).findFirst();
    }

    private boolean names(Path file) {
        String name = Folders.name(file);
        return switch (this) {
            case NIKON -> name.matches("(?is).*\\.xtekct");
            case SKYSCAN -> false;
            case PHOENIX -> name.matches("(?is).*\\.pca");
            case TESCAN -> name.matches("(?is).*settings xre.*\\.txt");
        };
    }

    private boolean wrote(SettingsFile file) {
        return switch (this) {
            case NIKON -> file.has("XTekCT");
            case SKYSCAN ->
                file.section("System").says("Scanner", "(?:Bruker)?\\W*Sky\\w*")
                        || file.section("Acquisition")
                                .text("Object to Source (mm)")
                                .isPresent();
            case PHOENIX -> file.section("Geometry").text("FDD").isPresent();
            case TESCAN -> file.has("CT-parameters IN");
        };
    }

    Setup read(SettingsFile file, Notes notes) {
        return switch (this) {
            case NIKON -> Nikon.read(file, notes);
            case SKYSCAN -> SkyScan.read(file, notes);
            case PHOENIX -> Phoenix.read(file, notes);
            case TESCAN -> Tescan.read(file, notes);
        };
    }
}
