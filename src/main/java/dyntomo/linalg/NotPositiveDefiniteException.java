package dyntomo.linalg;

/** A matrix that should be positive definite is not, which happens when its scales lie too far apart for doubles. */
public final class NotPositiveDefiniteException extends ArithmeticException {
    private static final long serialVersionUID = 1L;

    public NotPositiveDefiniteException() {
        super("A matrix is not positive definite.");
    }
}
