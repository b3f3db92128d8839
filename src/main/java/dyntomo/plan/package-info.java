/** Plans, which hold every setting of a reconstruction, and the planners that choose them from a scan. */
@NullMarked
package dyntomo.plan;

import org.jspecify.annotations.NullMarked;
