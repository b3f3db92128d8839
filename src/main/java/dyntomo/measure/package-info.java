/** How close a result is to a reference. */
@NullMarked
@PublicApi
package dyntomo.measure;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
