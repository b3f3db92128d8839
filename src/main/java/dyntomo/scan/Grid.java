package dyntomo.scan;

import dyntomo.base.Require;
import org.jspecify.annotations.Nullable;

/**
 * The square of pixels that a frame is reconstructed on, centred on the rotation axis.
 *
 * @param size the pixels along a side
 * @param pixel the width of a pixel
 */
public record Grid(int size, double pixel) {
    /** The most pixels along a side. */
    public static final int LARGEST = 16384;

    public Grid {
        Require.within("size", size, 2, LARGEST);
        Require.within("pixel", pixel, 1e-12, 1e12);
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
