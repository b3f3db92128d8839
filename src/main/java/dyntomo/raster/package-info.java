/** Filters and resampling of single planes of floats. */
@NullMarked
package dyntomo.raster;

import org.jspecify.annotations.NullMarked;
