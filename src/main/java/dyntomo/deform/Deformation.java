package dyntomo.deform;

/**
 * Where the material at each place and time lies in the image that it is taken from, as an offset. It is a cubic
 * B-spline in space and time, as in D. Rueckert and others, "Nonrigid registration using free-form deformations"
 * (1999). Places, offsets and time are shares of their whole range, so it serves any lattice. Halfway through the time
 * the offset is 0.
 *
 * @param coefficients by time, by the offset's axis, and by slice, row and column
 */
record Deformation(Spline across, Spline through, Spline time, double[] coefficients) {
    /** No offset, on so many cells across a slice, through the slices and in time. Planes have none through. */
    static Deformation none(int across, int through, int time) {
        Deformation shape = new Deformation(new Spline(across), new Spline(through), new Spline(time), new double[0]);
        return shape.with(new double[shape.atOnce() * shape.time.count()]);
    }

    Deformation with(double[] others) {
        return new Deformation(across, through, time, others);
    }

    int axes() {
        return through.cells() > 0 ? 3 : 2;
    }

    /** The coefficients of one axis at one time. */
    int perAxis() {
        return across.count() * across.count() * through.count();
    }

    int atOnce() {
        return axes() * perAxis();
    }

    Deformation finerInTime() {
        return new Deformation(across, through, new Spline(2 * time.cells()), time.halved(coefficients, atOnce()));
    }

    Deformation finerInSpace() {
        Spline finer = new Spline(2 * across.cells());
        double[] halved = across.halved(across.halved(coefficients, 1), finer.count());
        return axes() == 2
                ? new Deformation(finer, through, time, halved)
                : new Deformation(
                        finer,
                        new Spline(2 * through.cells()),
                        time,
                        through.halved(halved, finer.count() * finer.count()));
    }

    /** What each function of time counts for at a moment. */
    double[] shares(double moment) {
        double[] shares = new double[time.count()];
        Spline.Taps now = time.at(moment);
        Spline.Taps middle = time.at(0.5);
        for (int tap = 0; tap < 4; tap++) {
            shares[now.first() + tap] += now.weights()[tap];
            shares[middle.first() + tap] -= middle.weights()[tap];
        }
        return shares;
    }

    /** The coefficients in space at a moment. */
    double[] at(double moment) {
        double[] shares = shares(moment);
        double[] now = new double[atOnce()];
        for (int function = 0; function < shares.length; function++) {
            for (int index = 0; shares[function] != 0 && index < now.length; index++) {
                now[index] += shares[function] * coefficients[function * now.length + index];
            }
        }
        return now;
    }

    /** Adds the transpose of {@link #at} to coefficients like these. */
    void addTransposed(double moment, double[] now, double[] sum) {
        double[] shares = shares(moment);
        for (int function = 0; function < shares.length; function++) {
            for (int index = 0; shares[function] != 0 && index < now.length; index++) {
                sum[function * now.length + index] += shares[function] * now[index];
            }
        }
    }
}
