package dyntomo.io.scanner;

import dyntomo.base.BadInputException;
import dyntomo.io.Folders;
import dyntomo.io.InputFiles;
import dyntomo.io.tree.FileKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A laboratory scanner's settings with the pictures that they name, found from the file or from its folder. */
record LaboratoryScan(Path file, Maker maker, Setup setup, Notes notes) {
    private static final String SETTINGS = "(?is)[^.].*\\.(xtekct|pca|log)|(?!\\.).*settings.*\\.txt";

    /** Files that a user may well pick, and that stand for the settings beside them. */
    private static final String COMPANIONS = "(?is).*(\\.(pc[jpr]|ang)|_ctdata\\.txt)|scan settings\\.txt";

    /** A log that the user picks can only be meant as SkyScan's. One that lies in a folder has to show it. */
    private static final String LOG = "(?is).*\\.log";

    /** The log of SkyScan's reconstruction, which repeats the scan's. */
    private static final String COPY = "(?is).*_rec\\.log";

    private static final int MOST_SETTINGS = 64;

    /** Whether a file that is no picture has a scanner's settings, or stands for them. */
    static boolean isIn(Path file) {
        return Maker.named(file).isPresent()
                || Folders.name(file).matches(LOG)
                || maker(file).isPresent()
                || (isCompanion(file) && !settingsIn(folderOf(file)).isEmpty());
    }

    /** The scan of a file for which {@link #isIn} holds. */
    static LaboratoryScan of(Path file) {
        if (isCompanion(file) && maker(file).isEmpty()) {
            List<Path> all = settingsIn(folderOf(file));
            String stem = Folders.name(file).replaceFirst("[^.]*$", "");
            List<Path> namesakes = all.stream()
                    .filter(other -> Folders.name(other).startsWith(stem))
                    .toList();
            return first(namesakes.isEmpty() ? all : namesakes);
        }
        SettingsFile settings = SettingsFile.read(file);
        Maker maker = Maker.of(settings).orElse(Maker.SKYSCAN);
        Notes notes = new Notes();
        return new LaboratoryScan(file, maker, maker.read(settings, notes), notes);
    }

    /** The scan that a folder's settings describe, if it has any. */
    static Optional<LaboratoryScan> inFolder(Path folder) {
        return Optional.of(settingsIn(folder)).filter(files -> !files.isEmpty()).map(LaboratoryScan::first);
    }

    /** The first settings that have pictures. Others that would give another scan get a warning. */
    private static LaboratoryScan first(List<Path> files) {
        List<LaboratoryScan> scans = new ArrayList<>();
        List<BadInputException> faults = new ArrayList<>();
        for (Path file : files) {
            try {
                scans.add(of(file));
            } catch (BadInputException fault) {
                faults.add(fault);
            }
        }
        LaboratoryScan chosen = scans.stream()
                .min(Comparator.comparing(scan -> scan.setup.views().present().isEmpty()))
                .orElseThrow(() -> faults.get(0));
        List<String> others = scans.stream()
                .filter(scan -> !scan.setup.isLike(chosen.setup))
                .map(scan -> BadInputException.quote(Folders.name(scan.file)))
                .toList();
        String read = BadInputException.quote(Folders.name(chosen.file)) + " is read";
        chosen.notes.warnIf(
                !others.isEmpty(),
                read + ", but the folder also has other settings: " + Request.listing(others, 4)
                        + ". Give one of those as the input to read it instead.");
        faults.stream().limit(1).forEach(fault -> chosen.notes.warnIf(true, read + ", as " + fault.getMessage()));
        return chosen;
    }

    /** Later copies of settings have longer names. */
    private static List<Path> settingsIn(Path folder) {
        List<Path> all = Folders.list(folder, SETTINGS).stream()
                .filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
                .filter(file -> Maker.named(file).isPresent() || maker(file).isPresent())
                .limit(MOST_SETTINGS)
                .sorted(Comparator.comparing(file -> Folders.name(file).length()))
                .toList();
        List<Path> originals =
                all.stream().filter(file -> !Folders.name(file).matches(COPY)).toList();
        return originals.isEmpty() ? all : originals;
    }

    private static Optional<Maker> maker(Path file) {
        return InputFiles.size(file) > SettingsFile.LARGEST || FileKind.of(file) != FileKind.OTHER
                ? Optional.empty()
                : Maker.of(SettingsFile.read(file));
    }

    private static boolean isCompanion(Path file) {
        return Folders.name(file).matches(COMPANIONS);
    }

    private static Path folderOf(Path file) {
        return file.toAbsolutePath().resolveSibling("");
    }

    /** Whether a folder is this scan's, and not one of other pictures, such as its reconstructed slices. */
    boolean fills(Path folder) {
        boolean within = setup.views().folder().startsWith(folder.toAbsolutePath());
        return (within && !setup.views().present().isEmpty()) || !FolderListing.hasViews(folder);
    }

    /** Every file that is read, but for the logs. */
    Stream<Path> sources() {
        return Stream.of(
                        List.of(file),
                        setup.views().present(),
                        setup.fields().flats(),
                        setup.fields().darks())
                .flatMap(List::stream);
    }

    Recording read(Request request) {
        Layout layout = request.options().layout();
        if (layout != null && !layout.isPictures()) {
            throw new BadInputException("This scanner's pictures are projections. Leave layout out.");
        }
        request.found().put("format", maker);
        request.found().put("settings", Request.printable(Folders.name(file)));
        notes.warnings().forEach(request.progress()::warn);
        return setup.recording(request).assuming(notes.assumed());
    }
}
