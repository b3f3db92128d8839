/** How one frame turns into the next. */
@NullMarked
package dyntomo.motion;

import org.jspecify.annotations.NullMarked;
