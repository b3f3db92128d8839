package dyntomo.shell;

import dyntomo.command.Commands;
import dyntomo.command.TomographyCommand;
import dyntomo.keys.CommandKey;

/** The manual's page of commands, as Markdown. {@code dyntomo --commands-page} prints it. */
final class CommandsPage {
    private CommandsPage() {}

    static String text() {
        StringBuilder page = new StringBuilder("""
                # Commands

                `./dyntomo --commands-page > docs/commands.md` makes this page from the commands' parameters.

                Keys ignore letter case, `_` and `-`. A default of `auto` is chosen from the data, or is as the
                meaning says. An image is a file or the title of an open image; in a macro, `input` is the active
                image unless it is given. An output takes the name of a file to save, or `true` to be only shown.
                Only the shell needs a file for the main output.
                """);
        for (TomographyCommand command : Commands.all()) {
            page.append("\n## `" + command.name() + "`: " + command.title().replace("...", "") + "\n\n")
                    .append(command.description() + "\n" + command.form().advice() + "\n\n")
                    .append("| Key | Takes | Default | Meaning |\n|---|---|---|---|\n");
            for (CommandKey key : command.keySet().all()) {
                String fallback =
                        key.isOutput() || key.isImage() ? "" : command.keySet().defaultText(key);
                page.append("| `" + key.name() + "` | " + takes(key) + " | ")
                        .append(key.isRequired() ? "needed" : fallback)
                        .append(" | " + key.description() + " |\n");
            }
        }
        return page.toString();
    }

    private static String takes(CommandKey key) {
        if (key.isOutput() || key.isImage()) {
            return key.isOutput() ? "output" : "image";
        }
        return key.choices().isEmpty() ? (key.isNumber() ? "number" : "text") : String.join(", ", key.choices());
    }
}
