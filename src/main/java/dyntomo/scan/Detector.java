package dyntomo.scan;

import dyntomo.base.Require;

/**
 * A row of equal bins.
 *
 * @param pitch the width of a bin
 * @param axis the bin, from 0, at the detector's origin
 * @param mirrored whether the bins are numbered against the detector's direction
 */
public record Detector(int bins, double pitch, double axis, boolean mirrored) {
    /** The most bins in a view. */
    public static final int MOST_BINS = 1 << 16;

    public Detector {
        Require.within("bins", bins, 1, MOST_BINS);
        Require.within("pitch", pitch, 1e-12, 1e12);
        Require.within("axis", axis, -10.0 * bins, 11.0 * bins);
    }

    /** A detector whose middle is its origin. */
    public Detector(int bins, double pitch) {
        this(bins, pitch, (bins - 1) / 2.0, false);
    }

    /** The distance of a bin's centre from the origin. */
    public double position(double bin) {
        return (mirrored ? axis - bin : bin - axis) * pitch;
    }

    public Detector withAxis(double other) {
        return new Detector(bins, pitch, other, mirrored);
    }

    /** The same detector with each run of bins joined, and those left over dropped. */
    public Detector binned(int factor) {
        return new Detector(bins / factor, pitch * factor, (axis + 0.5) / factor - 0.5, mirrored);
    }

    /** The same detector with each bin cut into several. */
    public Detector refined(int factor) {
        return new Detector(bins * factor, pitch / factor, (axis + 0.5) * factor - 0.5, mirrored);
    }
}
