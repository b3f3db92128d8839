/** The jobs that choose their own settings: the sharp reconstruction, offline and live. */
@NullMarked
@PublicApi
package dyntomo.reconstruct;

import dyntomo.base.PublicApi;
import org.jspecify.annotations.NullMarked;
