package dyntomo.command;

import dyntomo.keys.CommandKey;

/**
 * One parameter of a command.
 *
 * @deprecated It has moved to {@link CommandKey}.
 */
@Deprecated
public final class Key extends CommandKey {
    Key(CommandKey key) {
        super(key);
    }
}
