package dyntomo.scan;

/** Rays that all meet the detector at a right angle. */
public record ParallelBeam() implements Beam {
    @Override
    public Kind kind() {
        return Kind.PARALLEL;
    }

    @Override
    public Ray ray(double position) {
        return new Ray(position, 0, 0, 1);
    }

    @Override
    public double magnification() {
        return 1;
    }
}
