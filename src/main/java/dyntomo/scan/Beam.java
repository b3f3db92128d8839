package dyntomo.scan;

/** The shape of the X-ray beam. At view angle 0 the detector runs along x and the rays run along y. */
public sealed interface Beam permits ParallelBeam, FanBeam {
    /** The kinds of beam, as users name them. */
    enum Kind {
        PARALLEL,
        FAN
    }

    /** The ray that meets the detector at a distance from its origin, at view angle 0. */
    Ray ray(double position);

    /** How much larger a detail at the rotation axis appears on the detector. */
    double magnification();
}
