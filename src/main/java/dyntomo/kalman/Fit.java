package dyntomo.kalman;

/**
 * How well the filter predicted some measurements. With V the predicted covariance of their residual e:
 *
 * @param count the length of e
 * @param logDeterminant log det V
 * @param misfit e' V^-1 e
 */
record Fit(long count, double logDeterminant, double misfit) {
    static final Fit NONE = new Fit(0, 0, 0);

    Fit plus(Fit other) {
        return new Fit(count + other.count, logDeterminant + other.logDeterminant, misfit + other.misfit);
    }

    /** The likeliest factor on all of the model's variances. */
    double bestScale() {
        return Math.max(misfit / count, 1e-12);
    }

    /** Minus twice the log likelihood of a measurement, up to a constant, with all variances times a factor. */
    double cost(double scale) {
        return (logDeterminant + misfit / scale) / count + Math.log(scale);
    }
}
