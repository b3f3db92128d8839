/** Scans and their geometry, and the hyperstacks that hold scans and results. */
@NullMarked
@PublicApi
package dyntomo.scan;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
