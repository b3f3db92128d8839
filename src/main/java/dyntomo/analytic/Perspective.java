package dyntomo.analytic;

import dyntomo.base.BadInputException;
import dyntomo.linalg.Vectors;
import dyntomo.scan.Detector;
import dyntomo.scan.FanBeam;
import dyntomo.scan.Geometry;
import java.util.Arrays;

/**
 * Where a point falls on a filtered view at view angle 0: on the value number place / depth.
 *
 * @param depth is 0 at the source and 1 on the detector, and is measured along the detector's normal
 * @param margin the bins by which a filtered view reaches past each end of the detector
 * @param obliquity for each bin, R cos(gamma) / D: the change of variables from parallel rays
 */
record Perspective(Linear place, Linear depth, int margin, double[] obliquity) {
    static Perspective of(Geometry geometry) {
        Detector detector = geometry.detector();
        double[] obliquity = Vectors.filled(detector.bins(), 1);
        Linear depth = new Linear(0, 0, 1);
        Linear position = new Linear(1, 0, 0);
        if (geometry.beam() instanceof FanBeam fan) {
            double cosine = Math.cos(Math.toRadians(fan.tilt()));
            double sine = Math.sin(Math.toRadians(fan.tilt()));
            double across = fan.detectorShift() - fan.sourceShift();
            // D, and the position of the detector's point that is nearest to the source.
            double distance = fan.sourceToDetector() * cosine - across * sine;
            double foot = -across * cosine - fan.sourceToDetector() * sine;
            if (!(distance > 0)) {
                throw new BadInputException("The detector faces away from the source. Check tilt and the shifts.");
            }
            depth = fromSource(fan, -sine / distance, cosine / distance);
            position = fromSource(fan, cosine + foot * depth.perX(), sine + foot * depth.perY());
            Arrays.setAll(obliquity, bin -> Coverage.toAxis(fan.ray(detector.position(bin))) / distance);
        }
        // The farther the axis is from the middle, the farther past the detector's near end the image falls.
        double offCentre =
                Math.abs(bin(detector, position.constant() / depth.constant()) - (detector.bins() - 1) / 2.0);
        int margin = (int) Math.ceil(detector.bins() / 2.0 + 3 * Math.min(offCentre, detector.bins()));
        Linear place =
                position.mixed((detector.mirrored() ? -1 : 1) / detector.pitch(), depth, margin + bin(detector, 0));
        return new Perspective(place, depth, margin, obliquity);
    }

    private static double bin(Detector detector, double position) {
        return detector.axis() + (detector.mirrored() ? -position : position) / detector.pitch();
    }

    /** The function with these slopes that is zero at the source. */
    private static Linear fromSource(FanBeam fan, double perX, double perY) {
        return new Linear(perX, perY, perY * fan.sourceToAxis() - perX * fan.sourceShift());
    }
}
