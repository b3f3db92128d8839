/** Cuts a large job into parts that can be solved in any order and anywhere, and joins their results. */
@NullMarked
package dyntomo.parts;

import org.jspecify.annotations.NullMarked;
