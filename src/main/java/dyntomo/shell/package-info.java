/** The command line. */
@NullMarked
package dyntomo.shell;

import org.jspecify.annotations.NullMarked;
