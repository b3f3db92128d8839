/** Solves a job's parts on Apache Spark. Only the jar for Spark has this package; the Fiji plugin does not. */
@NullMarked
package dyntomo.cluster;

import org.jspecify.annotations.NullMarked;
