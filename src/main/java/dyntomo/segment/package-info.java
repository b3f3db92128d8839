/** Labels for the dense parts of a volume, and for the knots of a log. */
@NullMarked
package dyntomo.segment;

import org.jspecify.annotations.NullMarked;
