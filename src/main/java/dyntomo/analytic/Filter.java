package dyntomo.analytic;

/** The window on the ramp filter, from the sharpest to the smoothest. */
public enum Filter {
    RAMP,
    SHEPP_LOGAN,
    COSINE,
    HAMMING,
    HANN;

    /** The gain at a frequency, given as a share of the highest that passes. */
    double gain(double share) {
        return switch (this) {
            case RAMP -> 1;
            case SHEPP_LOGAN -> sinc(share / 2);
            case COSINE -> Math.cos(Math.PI * share / 2);
            case HAMMING -> 0.54 + 0.46 * Math.cos(Math.PI * share);
            case HANN -> 0.5 + 0.5 * Math.cos(Math.PI * share);
        };
    }

    static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    }
}
