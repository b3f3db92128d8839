package dyntomo.command;

import dyntomo.job.ImageJProgress;

/**
 * Progress in ImageJ's status bar.
 *
 * @deprecated It has moved to {@link ImageJProgress}.
 */
@Deprecated
public final class StatusBar extends ImageJProgress {}
