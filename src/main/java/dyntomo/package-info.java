/** The way in for Java and scripts: {@link dyntomo.Tomography}. */
@NullMarked
package dyntomo;

import org.jspecify.annotations.NullMarked;
