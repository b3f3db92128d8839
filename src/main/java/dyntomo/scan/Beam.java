package dyntomo.scan;

import java.util.stream.IntStream;

/** The shape of the X-ray beam, seen from above. At view angle 0 the detector runs along x and the rays along y. */
public sealed interface Beam permits ParallelBeam, FanBeam {
    /** The kinds of beam, as users name them. */
    enum Kind {
        PARALLEL,
        /** Each row is a plane with a source of its own. */
        FAN,
        /** All rows share one source. */
        CONE
    }

    Kind kind();

    /** The ray that meets the detector at a distance from its origin, at view angle 0. */
    Ray ray(double position);

    /** The ray of each bin, at view angle 0. */
    default Ray[] rays(Detector detector) {
        return IntStream.range(0, detector.bins())
                .mapToObj(bin -> ray(detector.position(bin)))
                .toArray(Ray[]::new);
    }

    /** The width of each bin's ray where it passes the rotation axis. In a fan they differ. */
    default double[] rayWidths(Detector detector) {
        return IntStream.range(0, detector.bins())
                .mapToDouble(bin -> Math.abs(ray(detector.position(bin + 0.5)).offset()
                        - ray(detector.position(bin - 0.5)).offset()))
                .toArray();
    }

    /** How much larger a detail at the rotation axis appears on the detector. */
    double magnification();
}
