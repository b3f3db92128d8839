/** Files and ImageJ images, to and from scans and hyperstacks. */
@NullMarked
package dyntomo.io;

import org.jspecify.annotations.NullMarked;
