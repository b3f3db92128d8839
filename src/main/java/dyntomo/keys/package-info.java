/** Turns text and scripts' values into a command's fields, and makes SciJava as strict as the shell. */
@NullMarked
package dyntomo.keys;

import org.jspecify.annotations.NullMarked;
