package dyntomo.scan;

import dyntomo.base.BadInputException;
import dyntomo.base.Numbers;
import dyntomo.base.Require;

/**
 * A point source and a flat detector, either of which may be off the central ray.
 *
 * @param sourceToAxis sod, along the central ray
 * @param sourceToDetector sdd, along the central ray
 * @param sourceShift across the central ray
 * @param detectorShift across the central ray
 * @param tilt the degrees by which the detector's far end turns away from the source
 * @param cone whether all rows share the source, so that only the level row is this plane fan
 */
public record FanBeam(
        double sourceToAxis,
        double sourceToDetector,
        double sourceShift,
        double detectorShift,
        double tilt,
        boolean cone)
        implements Beam {
    public FanBeam {
        Require.positive("sod", sourceToAxis);
        Require.positive("sdd", sourceToDetector);
        Require.finite("source_shift", sourceShift);
        Require.finite("detector_shift", detectorShift);
        Require.within("tilt", tilt, -80, 80);
        if (sourceToDetector < sourceToAxis) {
            throw new BadInputException("sdd=" + Numbers.text(sourceToDetector) + " puts the detector between the "
                    + "source and the rotation axis at sod=" + Numbers.text(sourceToAxis)
                    + ". Both distances start at the source.");
        }
    }

    /** A fan whose rows are planes. */
    public FanBeam(
            double sourceToAxis, double sourceToDetector, double sourceShift, double detectorShift, double tilt) {
        this(sourceToAxis, sourceToDetector, sourceShift, detectorShift, tilt, false);
    }

    /** A fan with no shift and no tilt. */
    public FanBeam(double sourceToAxis, double sourceToDetector) {
        this(sourceToAxis, sourceToDetector, 0, 0, 0);
    }

    /** The same source and detector, as a cone or as planes. */
    public FanBeam withCone(boolean other) {
        return new FanBeam(sourceToAxis, sourceToDetector, sourceShift, detectorShift, tilt, other);
    }

    @Override
    public Kind kind() {
        return cone ? Kind.CONE : Kind.FAN;
    }

    @Override
    public Ray ray(double position) {
        double across = across(position);
        double along = along(position);
        double length = length(across, along);
        return new Ray(sourceShift, -sourceToAxis, across / length, along / length);
    }

    /** The distance from the source to a place on the detector, seen from above. */
    public double reach(double position) {
        return length(across(position), along(position));
    }

    private static double length(double across, double along) {
        return Math.sqrt(across * across + along * along);
    }

    private double across(double position) {
        return detectorShift + position * Math.cos(Math.toRadians(tilt)) - sourceShift;
    }

    private double along(double position) {
        return sourceToDetector + position * Math.sin(Math.toRadians(tilt));
    }

    @Override
    public double magnification() {
        return sourceToDetector / sourceToAxis;
    }
}
