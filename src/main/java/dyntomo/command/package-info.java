/** The SciJava commands, one for each menu entry. The shell, the menu, macros and scripts all run these. */
@NullMarked
package dyntomo.command;

import org.jspecify.annotations.NullMarked;
