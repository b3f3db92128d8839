package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.raster.Blur;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.Ray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A line that is measured from both ends must give the same value twice, which holds only for the right axis. */
final class OppositeRays {
    /** Views further apart than this, in radians, are not interpolated. */
    private static final double WIDEST_GAP = Math.toRadians(7.5);

    private static final int MOST_VIEWS = 48;

    /** The views in the order of their angles, which run from 0 to a full turn. */
    private final List<float[]> views = new ArrayList<>();

    private final double[] angles;
    private final int[] compared;

    /** Blurs the views a little, or interpolation would favour axes at which it averages the noise most. */
    OppositeRays(float[] plane, int bins, double[] radians) {
        TreeMap<Double, Integer> sorted = new TreeMap<>();
        for (int view = 0; view < radians.length; view++) {
            sorted.putIfAbsent(wrapped(Math.rint(wrapped(radians[view]) * 1e6) / 1e6 + 1e-6), view);
        }
        angles = sorted.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        Blur blur = new Blur(1.2);
        for (int view : sorted.values()) {
            float[] values = Arrays.copyOfRange(plane, view * bins, (view + 1) * bins);
            float[] measured = new float[bins];
            for (int bin = 0; bin < bins; bin++) {
                measured[bin] = Float.isFinite(values[bin]) ? 1 : 0;
                values[bin] = measured[bin] > 0 ? values[bin] : 0;
            }
            float[] smooth = blur.apply(values, bins);
            float[] shares = blur.apply(measured, bins);
            for (int bin = 0; bin < bins; bin++) {
                smooth[bin] = shares[bin] > 0.5 ? smooth[bin] / shares[bin] : Float.NaN;
            }
            views.add(smooth);
        }
        int[] facing = IntStream.range(0, angles.length)
                .filter(view -> pairAt(angles[view] + Math.PI) >= 0)
                .toArray();
        int stride = Math.max(1, Numbers.partsOf(facing.length, MOST_VIEWS));
        compared = IntStream.range(0, facing.length)
                .filter(i -> i % stride == 0)
                .map(i -> facing[i])
                .toArray();
    }

    /** Whether any view has another across from it. */
    boolean exist() {
        return compared.length > 0;
    }

    /** The squared differences of opposite rays over their variance, or 1 if too few of them meet the detector. */
    double mismatch(Beam beam, Detector detector) {
        int bins = detector.bins();
        Ray[] rays = beam.rays(detector);
        double sign = detector.mirrored() ? -1 : 1;
        double[] offsets =
                Arrays.stream(rays).mapToDouble(ray -> sign * ray.offset()).toArray();
        double differences = 0;
        double sum = 0;
        double squares = 0;
        int count = 0;
        int overlap = 0;
        for (int bin = 0; bin < bins; bin++) {
            int found = Arrays.binarySearch(offsets, -offsets[bin]);
            int other = found >= 0 ? found : -found - 2;
            if (other < 0 || other >= bins - 1) {
                continue;
            }
            overlap++;
            double share = (-offsets[bin] - offsets[other]) / (offsets[other + 1] - offsets[other]);
            double turn = Math.PI
                    + rays[bin].heading()
                    - (1 - share) * rays[other].heading()
                    - share * rays[other + 1].heading();
            for (int view : compared) {
                double here = views.get(view)[bin];
                double there = valueAt(angles[view] + turn, other, share);
                if (Double.isFinite(here + there)) {
                    differences += (here - there) * (here - there);
                    sum += here + there;
                    squares += here * here + there * there;
                    count += 2;
                }
            }
        }
        double variance = squares - sum * sum / count;
        return overlap >= bins / 10 && variance > 0 ? differences / variance : 1;
    }

    private double valueAt(double angle, int bin, double share) {
        int first = pairAt(angle);
        if (first < 0) {
            return Double.NaN;
        }
        float[] before = views.get(first);
        float[] after = views.get((first + 1) % angles.length);
        double along = Math.IEEEremainder(angle - angles[first], 2 * Math.PI) / gapAfter(first);
        return (1 - along) * (before[bin] + share * (before[bin + 1] - before[bin]))
                + along * (after[bin] + share * (after[bin + 1] - after[bin]));
    }

    /** The first of two close views that an angle lies between or just beyond, or -1. */
    private int pairAt(double angle) {
        int count = angles.length;
        int found = Arrays.binarySearch(angles, wrapped(angle));
        int below = Math.floorMod(found >= 0 ? found : -found - 2, count);
        if (count < 3) {
            return -1;
        }
        if (gapAfter(below) <= WIDEST_GAP) {
            return below;
        }
        // A scan over half a turn stops one step short of facing its first view.
        int earlier = Math.floorMod(below - 1, count);
        int later = (below + 1) % count;
        if (gapAfter(earlier) <= WIDEST_GAP && wrapped(angle - angles[below]) <= 1.1 * gapAfter(earlier)) {
            return earlier;
        }
        return gapAfter(later) <= WIDEST_GAP && wrapped(angles[later] - angle) <= 1.1 * gapAfter(later) ? later : -1;
    }

    private double gapAfter(int view) {
        return wrapped(angles[(view + 1) % angles.length] - angles[view]);
    }

    private static double wrapped(double angle) {
        return angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
    }
}
