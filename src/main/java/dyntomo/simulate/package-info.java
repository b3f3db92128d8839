/** Scans of known objects. */
@NullMarked
package dyntomo.simulate;

import org.jspecify.annotations.NullMarked;
