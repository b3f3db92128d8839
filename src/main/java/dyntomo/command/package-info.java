/** The SciJava commands, one for each menu entry. The shell, the menu, macros and scripts all run these. */
@NullMarked
@PublicApi
package dyntomo.command;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
