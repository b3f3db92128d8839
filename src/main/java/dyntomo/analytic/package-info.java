/** Reconstruction by inversion formulas, which need the scan's geometry. */
@NullMarked
@PublicApi
package dyntomo.analytic;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
