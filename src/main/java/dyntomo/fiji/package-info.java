/** The menu, dialogs and macros of ImageJ. */
@NullMarked
package dyntomo.fiji;

import org.jspecify.annotations.NullMarked;
