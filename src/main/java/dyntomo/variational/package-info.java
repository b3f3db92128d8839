/** Reconstruction at full resolution, by minimising a misfit plus penalties. */
@NullMarked
package dyntomo.variational;

import org.jspecify.annotations.NullMarked;
