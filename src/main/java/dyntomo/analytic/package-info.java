/** Reconstruction by inversion formulas, which need the scan's geometry. */
@NullMarked
package dyntomo.analytic;

import org.jspecify.annotations.NullMarked;
