/** Cuts a large job into parts that can be solved in any order and anywhere, and joins their results. */
@NullMarked
@PublicApi
package dyntomo.parts;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
