package dyntomo.command;

import dyntomo.keys.SettledInputs;

/**
 * Marks the inputs that may be left out as settled.
 *
 * @deprecated It has moved to {@link SettledInputs}, which SciJava finds by itself.
 */
@Deprecated
public final class OptionalInputs extends SettledInputs {}
