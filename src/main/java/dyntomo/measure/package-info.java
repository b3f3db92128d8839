/** How close a result is to a reference. */
@NullMarked
package dyntomo.measure;

import org.jspecify.annotations.NullMarked;
