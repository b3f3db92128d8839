package dyntomo.fiji;

import dyntomo.base.Words;
import dyntomo.command.Key;
import dyntomo.command.TomographyCommand;
import ij.WindowManager;
import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.TextField;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A dialog made from a command's keys. */
final class OptionsDialog {
    private static final String NONE = "none";
    private static final int COLUMNS = 16;

    private final GenericDialog dialog;
    private final Map<String, Supplier<String>> fields = new LinkedHashMap<>();
    private final Map<String, String> defaults = new HashMap<>();

    /** Shows a new command's defaults, except where there are earlier entries. */
    OptionsDialog(TomographyCommand command, Map<String, String> entries) {
        dialog = new GenericDialog(command.title().replace("...", ""));
        dialog.addMessage(command.description());
        for (Key key : command.keys()) {
            boolean implied = key.isRequired() && (key.isOutput() || key.name().equals(Bridge.ACTIVE_IMAGE));
            if (!implied && !(key.isOutput() && !key.isImage())) {
                Object value = command.getInput(key.name());
                String initial = key.isOutput()
                        ? "false"
                        : key.isImage()
                                ? (key.name().equals(Bridge.ACTIVE_IMAGE) ? "active image, if one is needed" : NONE)
                                : value == null ? Key.AUTO : Words.text(value);
                defaults.put(key.name(), initial);
                fields.put(key.name(), add(key, initial, entries.getOrDefault(key.name(), initial)));
            }
        }
    }

    /** The entries that differ from the defaults, or nothing if the user cancels. */
    Optional<Map<String, String>> ask() {
        dialog.showDialog();
        Map<String, String> entries = new LinkedHashMap<>();
        // The fields are read directly: the dialog's own getters would record their labels as keys.
        fields.forEach((name, field) -> {
            if (!field.get().equals(defaults.get(name))) {
                entries.put(name, field.get());
            }
        });
        return dialog.wasCanceled() ? Optional.empty() : Optional.of(entries);
    }

    private Supplier<String> add(Key key, String initial, String current) {
        if (key.isFlag() || key.isOutput()) {
            dialog.addCheckbox(key.label(), Boolean.parseBoolean(current));
            Checkbox box = (Checkbox) last(dialog.getCheckboxes());
            return () -> Boolean.toString(box.getState());
        }
        if (key.isImage() || !key.choices().isEmpty()) {
            Stream<String> choices =
                    key.isImage() ? Arrays.stream(WindowManager.getImageTitles()) : key.choices().stream();
            dialog.addChoice(
                    key.label(),
                    Stream.concat(Stream.of(initial), choices).distinct().toArray(String[]::new),
                    current);
            Choice choice = (Choice) last(dialog.getChoices());
            return choice::getSelectedItem;
        }
        if (List.of("angles", "file").contains(key.name())) {
            dialog.addFileField(key.label(), current, COLUMNS);
        } else {
            dialog.addStringField(key.label(), current, COLUMNS);
        }
        TextField field = (TextField) last(dialog.getStringFields());
        return () -> field.getText().strip();
    }

    private static Object last(List<?> components) {
        return components.get(components.size() - 1);
    }
}
