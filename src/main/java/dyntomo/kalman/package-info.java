/**
 * The dimension-reduced Kalman filter and smoother. The papers write the basis as P = U sqrt(S), and a covariance as
 * Psi on P's coefficients. Here a covariance C = sqrt(S) Psi sqrt(S) lives on the orthonormal modes U.
 */
@NullMarked
package dyntomo.kalman;

import org.jspecify.annotations.NullMarked;
