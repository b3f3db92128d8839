package dyntomo.fiji;

import dyntomo.command.TomographyCommand;
import dyntomo.keys.CommandKey;
import ij.WindowManager;
import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Component;
import java.awt.TextField;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One key in a dialog.
 *
 * @param unchanged the text that leaves the key out
 */
record DialogField(CommandKey key, String unchanged, Component component) {
    private static final String NO_IMAGE = "none";
    private static final int COLUMNS = 9;
    private static final int PATH_COLUMNS = 22;

    /** Adds a key to a dialog. Its component has the key's name. */
    static DialogField add(GenericDialog dialog, CommandKey key, String label, String unchanged, String current) {
        List<?> components;
        if (key.isFlag() || key.isOutput()) {
            dialog.addCheckbox(label, Boolean.parseBoolean(current));
            components = dialog.getCheckboxes();
        } else if (key.isImage() || !key.choices().isEmpty()) {
            Stream<String> choices =
                    key.isImage() ? Arrays.stream(WindowManager.getImageTitles()) : key.choices().stream();
            dialog.addChoice(
                    label,
                    Stream.concat(Stream.of(unchanged), choices).distinct().toArray(String[]::new),
                    current);
            components = dialog.getChoices();
        } else {
            if (key.hasStyle(CommandKey.FILE)) {
                dialog.addFileField(label, "", PATH_COLUMNS);
            } else if (key.hasStyle(CommandKey.FOLDER)) {
                dialog.addDirectoryField(label, "", PATH_COLUMNS);
            } else {
                dialog.addStringField(label, "", COLUMNS);
            }
            components = dialog.getStringFields();
        }
        Component component = (Component) components.get(components.size() - 1);
        component.setName(key.name());
        if (component instanceof TextField field) {
            // ImageJ would rewrite the text of a path.
            field.setText(current);
        }
        return new DialogField(key, unchanged, component);
    }

    /** What a field shows for a key that is left out. */
    static String leftOut(TomographyCommand command, CommandKey key) {
        return key.isOutput()
                ? "false"
                : key.isImage() ? NO_IMAGE : command.keySet().defaultText(key);
    }

    /** The component is read directly: the dialog's own getters would record their labels as keys. */
    String text() {
        if (component instanceof Checkbox box) {
            return Boolean.toString(box.getState());
        }
        return component instanceof Choice choice
                ? choice.getSelectedItem()
                : ((TextField) component).getText().strip();
    }
}
