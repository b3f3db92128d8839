package dyntomo.io.scanner;

import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds the pictures of a folder, and of those folders in it that are named for flats, darks or projections. */
final class FolderListing {
    /** Fewer pictures beside a scanner's file are its previews. */
    private static final int FEWEST_VIEWS = 3;

    private static final String PICTURE = "(?is)[^.].*\\.(tiff?|png)";
    private static final String VIEWS = "(?i)(proj(ection)?|view|radio(graph)?|tomo|ct|data|raw|scan)s?";

    private FolderListing() {}

    /** In natural order. */
    static List<Path> of(Path folder) {
        List<Path> entries = Folders.list(folder, "(?s)[^.].*");
        List<Path> pictures = new ArrayList<>(pictures(entries));
        boolean bare = pictures.stream().allMatch(file -> Role.named(Folders.name(file)) != Role.VIEW);
        for (Path entry : entries) {
            String name = Folders.name(entry);
            boolean wanted = Role.isFolderOfFields(name) || (bare && name.matches(VIEWS));
            if (wanted && Files.isDirectory(entry)) {
                pictures.addAll(Folders.list(entry, PICTURE));
            }
        }
        return pictures;
    }

    /** Whether there are pictures enough for a scan, besides flats and darks. */
    static boolean hasViews(Path folder) {
        return of(folder).stream()
                        .filter(picture -> Role.named(Folders.name(picture)) == Role.VIEW)
                        .count()
                >= FEWEST_VIEWS;
    }

    static String emptiness(Path folder) {
        return InputFiles.describe(folder) + " holds no TIFF or PNG files. Check the folder.";
    }

    private static List<Path> pictures(List<Path> entries) {
        Predicate<String> picture = Pattern.compile(PICTURE).asMatchPredicate();
        return entries.stream().filter(file -> picture.test(Folders.name(file))).toList();
    }
}
