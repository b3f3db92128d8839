/** What every layer needs: refusals, progress, threads, memory, and numbers as text. */
@NullMarked
package dyntomo.base;

import org.jspecify.annotations.NullMarked;
