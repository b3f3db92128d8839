package dyntomo.kalman;

/** What is assumed of an image before it is measured. */
public enum Prior {
    /** A squared-exponential covariance, on its own eigenvectors. */
    GAUSSIAN,
    /** The spectrum of a Matérn covariance of smoothness 3/2, on cosine modes. */
    MATERN,
    /** A variance that falls with frequency as k^-3, and a model noise that falls as k^-2, on cosine modes. */
    POWER_LAW
}
