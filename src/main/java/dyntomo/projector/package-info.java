/** The measurement matrix H: from an image to its line integrals, and back. */
@NullMarked
package dyntomo.projector;

import org.jspecify.annotations.NullMarked;
