/**
 * Tubes tracked straight from a few noisy views, after Y. Bresler, J. A. Fessler and A. Macovski, "Model-based
 * estimation techniques for 3-D reconstruction from projections". A tube is a stack of sections, one for each slice,
 * whose parameters change smoothly.
 */
@NullMarked
package dyntomo.tubes;

import org.jspecify.annotations.NullMarked;
