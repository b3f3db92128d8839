/** Runs plans: in one go, by way of a checkpoint, or on other machines. */
@NullMarked
package dyntomo.job;

import org.jspecify.annotations.NullMarked;
