package dyntomo.scan;

import dyntomo.base.Report;
import dyntomo.base.Require;
import org.jspecify.annotations.Nullable;

/**
 * The square of pixels that a frame is reconstructed on.
 *
 * @param size the pixels along a side
 * @param pixel the width of a pixel
 * @param centreX how far its middle lies to the right of the rotation axis
 * @param centreY how far above it
 */
public record Grid(int size, double pixel, double centreX, double centreY) {
    /** The most pixels along a side. */
    public static final int LARGEST = 16384;

    public Grid {
        Require.within("size", size, 2, LARGEST);
        Require.within("pixel", pixel, 1e-12, 1e12);
        Require.within("centre_x", centreX, -1e6 * pixel, 1e6 * pixel);
        Require.within("centre_y", centreY, -1e6 * pixel, 1e6 * pixel);
    }

    /** A grid about the rotation axis. */
    public Grid(int size, double pixel) {
        this(size, pixel, 0, 0);
    }

    public Grid withSize(int other) {
        return new Grid(other, pixel, centreX, centreY);
    }

    public boolean isCentred() {
        return centreX == 0 && centreY == 0;
    }

    /** Adds the keys that give it. */
    public void addTo(Report report) {
        report.put("size", size);
        report.put("pixel", pixel);
        report.put("centre_x", isCentred() ? null : centreX);
        report.put("centre_y", isCentred() ? null : centreY);
    }

    /** Completes a grid so that it covers the field of view, at the detector's resolution if nothing is given. */
    public static Grid covering(Geometry geometry, @Nullable Integer size, @Nullable Double pixel) {
        Require.within("size", size, 2, LARGEST);
        Require.positive("pixel", pixel);
        double width = geometry.fieldOfView();
        if (size != null) {
            return new Grid(size, pixel != null ? pixel : width / size);
        }
        double step = pixel != null ? pixel : geometry.resolution();
        return new Grid((int) Math.max(2, Math.ceil(width / step - 1e-6)), step);
    }

    public int pixels() {
        return size * size;
    }
}
