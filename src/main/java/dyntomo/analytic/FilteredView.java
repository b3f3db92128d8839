package dyntomo.analytic;

/** A view that is ready to be smeared. The pixel in column x and row y falls on its values at place / depth. */
record FilteredView(float[] values, Linear place, Linear depth) {
    /** The value between two bins, and zero beyond the ends. */
    double at(double bin) {
        if (!(bin >= 0 && bin < values.length - 1)) {
            return 0;
        }
        int near = (int) bin;
        return values[near] + (bin - near) * (values[near + 1] - values[near]);
    }
}
