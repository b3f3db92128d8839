/** From what a detector counted to line integrals that are fit to reconstruct. */
@NullMarked
package dyntomo.prepare;

import org.jspecify.annotations.NullMarked;
