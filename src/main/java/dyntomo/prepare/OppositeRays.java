package dyntomo.prepare;

import dyntomo.base.Numbers;
import dyntomo.raster.Blur;
import dyntomo.scan.Beam;
import dyntomo.scan.Detector;
import dyntomo.scan.Ray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A line that is measured from both ends must give the same value twice, which holds only for the right axis. */
final class OppositeRays {
    private static final int MOST_VIEWS = 48;
    static final Blur BLUR = new Blur(1.2);

    /** The views in the order of their angles, which run from 0 to a full turn. */
    private final List<float[]> views = new ArrayList<>();

    private final ViewCircle circle;
    private final int[] compared;

    /** Blurs the views a little, or interpolation would favour axes at which it averages the noise most. */
    OppositeRays(float[] plane, int bins, double[] radians) {
        circle = new ViewCircle(radians, ViewCircle.FINE_GAP);
        for (int place = 0; place < circle.size(); place++) {
            int view = circle.view(place);
            views.add(blurred(Arrays.copyOfRange(plane, view * bins, (view + 1) * bins), bins, BLUR));
        }
        int[] facing = IntStream.range(0, circle.size())
                .filter(view -> circle.pairAt(circle.angle(view) + Math.PI) >= 0)
                .toArray();
        int stride = Math.max(1, Numbers.partsOf(facing.length, MOST_VIEWS));
        compared = IntStream.range(0, facing.length)
                .filter(i -> i % stride == 0)
                .map(i -> facing[i])
                .toArray();
    }

    /** A picture under a blur of its measured values. It is missing where most of those are. */
    static float[] blurred(float[] picture, int width, Blur blur) {
        float[] values = new float[picture.length];
        float[] measured = new float[picture.length];
        for (int pixel = 0; pixel < picture.length; pixel++) {
            measured[pixel] = Float.isFinite(picture[pixel]) ? 1 : 0;
            values[pixel] = measured[pixel] > 0 ? picture[pixel] : 0;
        }
        float[] smooth = blur.apply(values, width);
        float[] shares = blur.apply(measured, width);
        for (int pixel = 0; pixel < picture.length; pixel++) {
            smooth[pixel] = shares[pixel] > 0.5 ? smooth[pixel] / shares[pixel] : Float.NaN;
        }
        return smooth;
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
                double there = valueAt(circle.angle(view) + turn, other, share);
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
        int first = circle.pairAt(angle);
        if (first < 0) {
            return Double.NaN;
        }
        float[] before = views.get(first);
        float[] after = views.get((first + 1) % circle.size());
        double along = circle.share(first, angle);
        return (1 - along) * (before[bin] + share * (before[bin + 1] - before[bin]))
                + along * (after[bin] + share * (after[bin + 1] - after[bin]));
    }
}
