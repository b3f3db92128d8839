/** The measurement matrix H: from an image to its line integrals, and back. */
@NullMarked
@PublicApi
package dyntomo.projector;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
