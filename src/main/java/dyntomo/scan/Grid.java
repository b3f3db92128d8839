package dyntomo.scan;

import dyntomo.base.Report;
import dyntomo.base.Require;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The square of pixels that a frame is reconstructed on, and for a cone beam, the pile of such slices.
 *
 * @param size the pixels along a side
 * @param pixel the width of a pixel
 * @param centreX how far its middle lies to the right of the rotation axis
 * @param centreY how far above it
 * @param slices for a cone, so many from the top down, each a pixel thick; 0 where each detector row gives one
 * @param centreZ how far the middle of those lies above the source
 */
public record Grid(int size, double pixel, double centreX, double centreY, int slices, double centreZ) {
    /** The most pixels along a side. */
    public static final int LARGEST = 16384;

    public Grid {
        Require.within("size", size, 2, LARGEST);
        Require.within("pixel", pixel, 1e-12, 1e12);
        Require.within("centre_x", centreX, -1e6 * pixel, 1e6 * pixel);
        Require.within("centre_y", centreY, -1e6 * pixel, 1e6 * pixel);
        Require.within("slices", slices, 0, LARGEST);
        Require.within("centre_z", centreZ, -1e6 * pixel, 1e6 * pixel);
    }

    /** A grid for planes. */
    public Grid(int size, double pixel, double centreX, double centreY) {
        this(size, pixel, centreX, centreY, 0, 0);
    }

    /** A grid about the rotation axis. */
    public Grid(int size, double pixel) {
        this(size, pixel, 0, 0);
    }

    public Grid withSize(int other) {
        return new Grid(other, pixel, centreX, centreY, slices, centreZ);
    }

    public Grid withSlices(int count, double height) {
        return new Grid(size, pixel, centreX, centreY, count, height);
    }

    /** How far the middle of a cone's slice lies above the source. */
    public double height(double slice) {
        return centreZ + ((slices - 1) / 2.0 - slice) * pixel;
    }

    /** The place among a cone's slices, from 0 and with a fraction, that lies so far above the source. */
    public double slice(double height) {
        return (height(0) - height) / pixel;
    }

    /** How far the farthest corner lies from the rotation axis. */
    public double farthestCorner() {
        double half = size * pixel / 2;
        return Math.hypot(Math.abs(centreX) + half, Math.abs(centreY) + half);
    }

    /** The shape of the result of a scan. */
    public Shape resultOf(Shape scan) {
        return new Shape(size, size, slices > 0 ? slices : scan.slices(), scan.frames());
    }

    /** The same rays, with this grid's middle as their origin. */
    public Ray[] aboutItsMiddle(Ray[] rays) {
        return Arrays.stream(rays)
                .map(ray -> new Ray(ray.x() - centreX, ray.y() - centreY, ray.dx(), ray.dy()))
                .toArray(Ray[]::new);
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
        report.put("slices", slices == 0 ? null : slices);
        report.put("centre_z", centreZ == 0 ? null : centreZ);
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
