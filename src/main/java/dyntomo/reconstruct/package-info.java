/** The jobs that choose their own settings: the sharp reconstruction, offline and live. */
@NullMarked
package dyntomo.reconstruct;

import org.jspecify.annotations.NullMarked;
