package dyntomo.prepare;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tells the object's own marks on the detector from faulty bins. The wall of a centred tube stays in its bins through
 * all views, as a fault does. But it has a shoulder on its inner side, and a twin across the axis.
 *
 * @param profile each bin's median over the views
 * @param axis the bin onto which the axis projects
 */
record Walls(double[] profile, double axis) {
    private static final int NEIGHBOURS = 3;

    /** How far a bin lies above the median of those around it. */
    static double stray(double[] view, int bin) {
        double[] near =
                Arrays.copyOfRange(view, Math.max(0, bin - NEIGHBOURS), Math.min(view.length, bin + NEIGHBOURS + 1));
        near[Math.min(bin, NEIGHBOURS)] = Double.NaN;
        return view[bin] - Medians.of(near);
    }

    /** Whether the object explains why a bin strays from its neighbours. */
    boolean explain(int bin) {
        double stray = stray(profile, bin);
        double twin = 2 * axis - bin;
        // A wire on the axis is its own twin.
        boolean mirrored = IntStream.rangeClosed((int) Math.ceil(twin - 0.99), (int) Math.floor(twin + 0.99))
                .filter(near -> near >= 0 && near < profile.length)
                .anyMatch(near -> stray(profile, near) / stray > 0.3 && stray(profile, near) / stray < 3);
        return mirrored || Math.abs(side(bin, 1) - side(bin, -1)) > 0.3 * Math.abs(stray) + 4 * slope(bin);
    }

    private double side(int bin, int direction) {
        return Medians.of(IntStream.rangeClosed(1, NEIGHBOURS).mapToDouble(step -> at(bin + direction * step)));
    }

    /** The gentler of the slopes on the two sides, which is how a smooth object passes a faulty bin. */
    private double slope(int bin) {
        double slope = Math.min(Math.abs(at(bin + 4) - at(bin + 2)), Math.abs(at(bin - 4) - at(bin - 2))) / 2;
        return Double.isFinite(slope) ? slope : 0;
    }

    private double at(int bin) {
        return bin < 0 || bin >= profile.length ? Double.NaN : profile[bin];
    }
}
