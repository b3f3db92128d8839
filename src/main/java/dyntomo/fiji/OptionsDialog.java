package dyntomo.fiji;

import dyntomo.base.BadInputException;
import dyntomo.base.Report;
import dyntomo.command.GeometryKeys;
import dyntomo.command.TomographyCommand;
import dyntomo.io.StoredGeometry;
import dyntomo.keys.CommandKey;
import dyntomo.scan.GeometryOptions;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Color;
import java.awt.Component;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A dialog made from a command's keys: the main ones, and the rest behind a switch. */
final class OptionsDialog {
    /** The name of the switch's component. */
    static final String ADVANCED = "advanced";

    private static final String UNIT = "(length unit)";
    private static final Color MISTAKE = new Color(0xb00020);

    private final TomographyCommand command;
    private final Map<String, String> entries;
    private final Map<String, String> stored;
    private final Map<String, String> known;
    private final GenericDialog dialog;
    private final List<DialogField> fields = new ArrayList<>();

    /**
     * Shows a new command's defaults, except where there are entries.
     *
     * @param mistake what was wrong with those entries, or nothing
     */
    OptionsDialog(TomographyCommand command, @Nullable ImagePlus active, Map<String, String> entries, String mistake) {
        this.command = command;
        this.entries = entries;
        stored = active == null ? Map.of() : geometryOf(active);
        known = command instanceof GeometryKeys keys ? keys.knownKeys(stored) : Map.of();
        dialog = new GenericDialog(command.title().replace("...", ""));
        dialog.setInsets(0, 0, 0);
        dialog.addMessage(Bridge.wrapped(command.description()) + subject(active));
        if (!mistake.isEmpty()) {
            dialog.setInsets(0, 0, 0);
            dialog.addMessage(Bridge.wrapped(labelled(mistake)), null, MISTAKE);
        }
        List<CommandKey> keys = keysOf(command);
        int main = command.form().main().length;
        keys.subList(0, main).forEach(this::add);
        if (keys.size() > main) {
            addAdvanced(keys.subList(main, keys.size()), mistake);
        }
        dialog.addHelp(HelpPage.of(command));
    }

    /** The keys that a dialog shows, the main ones first. */
    static List<CommandKey> keysOf(TomographyCommand command) {
        Stream<CommandKey> others = command.keySet().all().stream()
                .filter(key -> key.isOutput()
                        ? key.isImage() && !key.isRequired()
                        : !key.name().equals(Bridge.ACTIVE_IMAGE))
                .filter(key -> !key.hasStyle(CommandKey.NOT_IN_FIJI))
                .sorted(Comparator.comparing(
                        key -> key.isOutput() ? 3 : key.isFlag() ? 2 : key.hasStyle(CommandKey.FOLDER) ? 1 : 0));
        return Stream.concat(Arrays.stream(command.form().main()).map(command.keySet()::named), others)
                .distinct()
                .toList();
    }

    /** The entries with which a dialog first opens. */
    static Map<String, String> suggested(TomographyCommand command, @Nullable ImagePlus active) {
        Map<String, String> entries = new HashMap<>();
        Arrays.stream(command.form().ticked()).forEach(name -> entries.put(name, "true"));
        if (active == null) {
            Arrays.stream(command.form().inPlaceOfImage())
                    .forEach(name -> entries.put(
                            name, command.keySet().named(name).choices().get(0)));
            return entries;
        }
        for (CommandKey key : keysOf(command)) {
            if (key.isImage() && key.isRequired()) {
                // The images that look most like the active one come first.
                Arrays.stream(WindowManager.getImageTitles())
                        .map(WindowManager::getImage)
                        .filter(image -> !image.equals(active))
                        .min(Comparator.comparing(
                                image -> !Arrays.equals(image.getDimensions(), active.getDimensions())))
                        .ifPresent(image -> entries.put(key.name(), image.getTitle()));
            }
        }
        return entries;
    }

    /** The entries that differ from the defaults, or nothing if the user cancels. */
    Optional<Map<String, String>> ask() {
        dialog.showDialog();
        Map<String, String> changed = new LinkedHashMap<>();
        for (DialogField field : fields) {
            if (!field.text().equals(field.unchanged()) && !field.text().isEmpty()) {
                changed.put(field.key().name(), field.text());
            }
        }
        return dialog.wasCanceled() ? Optional.empty() : Optional.of(changed);
    }

    private void add(CommandKey key) {
        String unchanged = known.getOrDefault(key.name(), DialogField.leftOut(command, key));
        boolean unitIsFixed = stored.containsKey("unit") && !(command instanceof GeometryKeys);
        String label = unitIsFixed ? key.label().replace(UNIT, "(" + stored.get("unit") + ")") : key.label();
        fields.add(DialogField.add(dialog, key, label, unchanged, entries.getOrDefault(key.name(), unchanged)));
    }

    private void addAdvanced(List<CommandKey> keys, String mistake) {
        boolean open = keys.stream()
                .anyMatch(key -> names(mistake, key) || (entries.containsKey(key.name()) && !key.isOutput()));
        dialog.setInsets(12, 0, 4);
        dialog.addCheckbox("Show advanced settings", open);
        Checkbox toggle = (Checkbox) dialog.getCheckboxes().lastElement();
        toggle.setName(ADVANCED);
        int first = dialog.getComponentCount();
        boolean halfFull = false;
        for (CommandKey key : keys) {
            // Long lists run in two columns, so that they fit a small screen.
            boolean pairs = keys.size() > 10 && !key.isFlag() && !key.isOutput() && !key.isPath();
            add(key);
            if (pairs && halfFull) {
                joinLastTwoRows();
            }
            halfFull = pairs && !halfFull;
        }
        List<Component> hidden = List.of(dialog.getComponents()).subList(first, dialog.getComponentCount());
        hidden.forEach(component -> component.setVisible(open));
        toggle.addItemListener(event -> {
            hidden.forEach(component -> component.setVisible(toggle.getState()));
            dialog.pack();
        });
    }

    /** Each row is a label and a field. The dialog's own way to share a row loses components that start hidden. */
    private void joinLastTwoRows() {
        GridBagLayout layout = (GridBagLayout) dialog.getLayout();
        int first = dialog.getComponentCount() - 4;
        int row = layout.getConstraints(dialog.getComponent(first)).gridy;
        for (int column = 0; column < 4; column++) {
            Component component = dialog.getComponent(first + column);
            GridBagConstraints place = layout.getConstraints(component);
            place.gridx = column;
            place.gridy = row;
            place.gridwidth = 1;
            place.insets = new Insets(0, column == 2 ? 12 : 0, 4, 0);
            layout.setConstraints(component, place);
        }
    }

    /** Messages name keys, and a dialog shows labels. */
    private String labelled(String mistake) {
        return keysOf(command).stream()
                        .filter(key -> names(mistake, key))
                        .map(key -> key.label() + ": ")
                        .findFirst()
                        .orElse("")
                + mistake;
    }

    private static boolean names(String mistake, CommandKey key) {
        return mistake.startsWith(key.name() + "=");
    }

    private String subject(@Nullable ImagePlus active) {
        if (active == null || !command.wantsActiveImage()) {
            return "";
        }
        String title = "\nActive image: " + BadInputException.quote(active.getTitle());
        return stored.isEmpty()
                ? title
                : title + ", " + active.getWidth() + " bins x " + active.getHeight() + " views, " + stored.get("beam")
                        + " beam";
    }

    private static Map<String, String> geometryOf(ImagePlus image) {
        Report keys = new Report();
        try {
            StoredGeometry.read(image)
                    .filter(geometry -> geometry.detector().bins() == image.getWidth())
                    .ifPresent(geometry -> GeometryOptions.of(geometry).addTo(keys));
        } catch (BadInputException damaged) {
            // The command itself will say so.
            return Map.of();
        }
        return keys.entries();
    }
}
