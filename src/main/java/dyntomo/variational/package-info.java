/** Reconstruction at full resolution, by minimising a misfit plus penalties. */
@NullMarked
@PublicApi
package dyntomo.variational;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
