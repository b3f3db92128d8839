/** One solver for any sum of terms, each a linear operator with a simple penalty, over any number of planes. */
@NullMarked
package dyntomo.solver;

import org.jspecify.annotations.NullMarked;
