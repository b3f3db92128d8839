/** Dense linear algebra on EJML's matrices, and small searches. Only this package knows OpenBLAS. */
@NullMarked
package dyntomo.linalg;

import org.jspecify.annotations.NullMarked;
