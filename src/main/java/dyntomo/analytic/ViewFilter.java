package dyntomo.analytic;

import dyntomo.base.Numbers;
import dyntomo.linalg.Vectors;
import dyntomo.parts.Span;
import dyntomo.scan.Detector;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Convolves views with the ramp kernel of G. N. Ramachandran and A. V. Lakshminarayanan, "Three-dimensional
 * reconstruction from radiographs and electron micrographs" (1971). The kernel is sampled in space, since a ramp
 * sampled in frequency shifts the image's level.
 */
final class ViewFilter {
    /** Up to so many views are filtered side by side, in up to so many floats. */
    private static final int AT_ONCE = 512;

    private static final int FLOATS_AT_ONCE = 1 << 21;

    private final int bins;
    private final int margin;
    private final double[] response;
    private final Convolutions convolutions;

    /**
     * Prepares the filter of a detector.
     *
     * @param margin the bins by which a filtered view reaches past each end; at least half the detector
     * @param binsPerPixel where it is above 1, the result is the mean over a pixel and not a sample at its centre
     */
    ViewFilter(Detector detector, int margin, Filter filter, double binsPerPixel) {
        bins = detector.bins();
        this.margin = margin;
        int length = 2 * Integer.highestOneBit(2 * width() - 1);
        double[][] kernel = new double[2][length];
        kernel[0][0] = 0.25;
        for (int distance = 1; distance < length / 2; distance += 2) {
            kernel[0][distance] = -Math.pow(Math.PI * distance, -2);
            kernel[0][length - distance] = kernel[0][distance];
        }
        FastFourierTransformer.transformInPlace(kernel, DftNormalization.STANDARD, TransformType.FORWARD);
        response = kernel[0];
        // Interpolation between bins already blurs as much as a box of root 2 bins.
        double box = Math.sqrt(Math.max(0, binsPerPixel * binsPerPixel - 2));
        double band = 1 / Math.max(2, binsPerPixel);
        for (int wave = 0; wave < length; wave++) {
            double frequency = (double) Math.min(wave, length - wave) / length;
            double gain = frequency > band ? 0 : filter.gain(frequency / band) * Filter.sinc(frequency * box);
            response[wave] *= gain / detector.pitch();
        }
        convolutions = new Convolutions(response);
    }

    /** Whether any bin of a view is finite. */
    static boolean isMeasured(float[] view) {
        for (float value : view) {
            if (Float.isFinite(value)) {
                return true;
            }
        }
        return false;
    }

    /** The length of a filtered view. */
    int width() {
        return bins + 2 * margin;
    }

    /** Weights, pads and extends a view in which NaN is missing and at least one bin is measured. */
    double[] extended(float[] view, IntToDoubleFunction weight) {
        double[] signal = new double[response.length];
        double[] whole = bridged(view);
        for (int bin = 0; bin < bins; bin++) {
            signal[margin + bin] = whole[bin] * weight.applyAsDouble(bin);
        }
        fade(signal, margin, -1);
        fade(signal, margin + bins - 1, 1);
        return signal;
    }

    /** Filters one or two extended views, and takes their storage. The response is real, so two share a transform. */
    List<float[]> apply(double[][] views) {
        double[][] signal = {views[0], views.length > 1 ? views[1] : new double[response.length]};
        FastFourierTransformer.transformInPlace(signal, DftNormalization.STANDARD, TransformType.FORWARD);
        Arrays.setAll(signal, part -> Vectors.times(signal[part], response));
        FastFourierTransformer.transformInPlace(signal, DftNormalization.STANDARD, TransformType.INVERSE);
        return Arrays.stream(signal, 0, views.length)
                .map(part -> Vectors.toFloats(Arrays.copyOf(part, width())))
                .toList();
    }

    /**
     * Filters many extended views in single precision, which is several times as fast as by pairs.
     *
     * @param kept the values of each filtered view that are returned
     */
    float[][] apply(int count, IntFunction<double[]> views, Span kept) {
        float[][] filtered = new float[count][kept.length()];
        int most = Numbers.clamp(FLOATS_AT_ONCE / response.length, 2, AT_ONCE);
        int lanes = Numbers.partsOf(count, 2 * Numbers.partsOf(count, most));
        for (int first = 0; first < count; first += 2 * lanes) {
            float[][][] signals = new float[2][response.length][lanes];
            int some = Math.min(2 * lanes, count - first);
            for (int view = 0; view < some; view++) {
                double[] extended = views.apply(first + view);
                float[][] places = signals[view / lanes];
                for (int place = 0, lane = view % lanes; place < width(); place++) {
                    places[place][lane] = (float) extended[place];
                }
            }
            convolutions.apply(signals[0], signals[1]);
            for (int view = 0; view < some; view++) {
                float[][] places = signals[view / lanes];
                float[] values = filtered[first + view];
                for (int place = 0, lane = view % lanes; place < values.length; place++) {
                    values[place] = places[kept.from() + place][lane];
                }
            }
        }
        return filtered;
    }

    /** About how many bytes it takes to filter many views, besides the results. */
    double bytesAtOnce() {
        return Float.BYTES * Math.min(FLOATS_AT_ONCE, (double) AT_ONCE * response.length);
    }

    /** Lets a view die away past one end. A step there would give an object wider than the detector a bright rim. */
    private void fade(double[] signal, int end, int outwards) {
        // The tail gets the mass of the disc whose chords have this value and slope at the end.
        int run = bins / 16;
        double slope = (signal[end - outwards * run] - signal[end]) / Math.max(1, run);
        double reach = slope * signal[end] > 0 ? 2 * signal[end] / (3 * slope) : bins;
        double length = Numbers.clamp(reach, run, bins / 2.0);
        for (int distance = 1; distance < length; distance++) {
            signal[end + outwards * distance] = signal[end] * Filter.HANN.gain(distance / length);
        }
    }

    /** A lone missing bin lies on the cubic through its neighbours, and a run of them on a line. */
    private static double[] bridged(float[] view) {
        double[] whole = Vectors.toDoubles(view);
        int last = -1;
        for (int bin = 0; bin < whole.length; bin++) {
            if (Double.isFinite(whole[bin])) {
                double before = whole[last < 0 ? bin : last];
                for (int hole = last + 1; hole < bin; hole++) {
                    whole[hole] = before + (whole[bin] - before) * (hole - last) / (bin - last);
                }
                last = bin;
            }
        }
        Arrays.fill(whole, last + 1, whole.length, whole[last]);
        for (int bin = 2; bin < view.length - 2; bin++) {
            if (!Float.isFinite(view[bin])) {
                double cubic = (4.0 * (view[bin - 1] + view[bin + 1]) - view[bin - 2] - view[bin + 2]) / 6;
                whole[bin] = Double.isFinite(cubic) ? cubic : whole[bin];
            }
        }
        return whole;
    }
}
