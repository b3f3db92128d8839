package dyntomo.simulate;

/** An object in the square from -1 to 1, with y up, that changes along a sequence. */
@FunctionalInterface
public interface Specimen {
    /** The attenuation at a point in a frame or slice. */
    double at(double x, double y, int step);
}
