/** One image that a smooth deformation carries through time, fitted to the views themselves. */
@NullMarked
package dyntomo.deform;

import org.jspecify.annotations.NullMarked;
