/** Scans and their geometry, and the hyperstacks that hold scans and results. */
@NullMarked
package dyntomo.scan;

import org.jspecify.annotations.NullMarked;
