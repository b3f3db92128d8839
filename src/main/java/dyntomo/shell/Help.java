package dyntomo.shell;

import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import dyntomo.keys.CommandKey;

/** The text of {@code --help}, made from the commands' parameters. */
final class Help {
    private Help() {}

    static String overview() {
        StringBuilder text = new StringBuilder("Usage: dyntomo COMMAND key=value ...\n\n");
        for (TomographyCommand command : Commands.all()) {
            text.append(String.format("  %-13s %s\n", command.name(), command.description()));
        }
        return text.append(String.format("  %-13s %s\n", "imagej", "Starts ImageJ with the plugin installed."))
                .append("\ndyntomo COMMAND --help lists a command's keys.\n")
                .toString();
    }

    static String of(TomographyCommand command) {
        StringBuilder text = new StringBuilder("Usage: dyntomo " + command.name() + " key=value ...\n\n")
                .append(command.description())
                .append('\n')
                .append(command.form().advice())
                .append("\n\n");
        for (CommandKey key : command.keySet().all()) {
            String shown =
                    key.isOutput() || key.isImage() ? "FILE" : command.keySet().defaultText(key);
            text.append("  ").append(key.name()).append('=').append(shown);
            if (!key.choices().isEmpty()) {
                text.append("  (").append(String.join(", ", key.choices())).append(')');
            }
            text.append(key.isRequired() ? "  (needed)" : "")
                    .append("\n      ")
                    .append(key.description())
                    .append('\n');
        }
        return text.toString();
    }
}
