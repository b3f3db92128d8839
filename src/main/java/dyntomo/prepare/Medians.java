package dyntomo.prepare;

import dyntomo.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;

/** Medians that leave out what was not measured. */
final class Medians {
    private static final KthSelector SELECTOR = new KthSelector();
    private static final double MEDIAN_OF_UNIT_NOISE = 0.6745;

    private Medians() {}

    /** NaN if nothing is finite. */
    static double of(DoubleStream values) {
        return of(values.toArray());
    }

    static double of(double[] values) {
        return quantile(values, 0.5);
    }

    /** Midway between the two values that the share lies between. */
    static double quantile(double[] values, double share) {
        double[] finite = new double[values.length];
        int count = 0;
        for (double value : values) {
            finite[count] = value;
            count += Double.isFinite(value) ? 1 : 0;
        }
        if (count == 0) {
            return Double.NaN;
        }
        double[] work = count == finite.length ? finite : Arrays.copyOf(finite, count);
        double place = share * (count - 1);
        double lower = SELECTOR.select(work, null, (int) place);
        return place % 1 == 0 ? lower : (lower + SELECTOR.select(work, null, (int) place + 1)) / 2;
    }

    /** The standard deviation that values about 0 have if they are Gaussian, whatever a few of them do. */
    static double deviation(double[] values) {
        return of(Vectors.map(values, Math::abs)) / MEDIAN_OF_UNIT_NOISE;
    }

    /** The same about their median. */
    static double scatter(double[] values) {
        double middle = of(values);
        return deviation(Vectors.map(values, value -> value - middle));
    }

    /** Of the values up to a distance from an index, which stays in the middle near the ends too. */
    static double around(double[] values, int index, int reach) {
        int room = Math.min(reach, Math.max(1, Math.min(index, values.length - 1 - index)));
        return of(Arrays.copyOfRange(values, Math.max(0, index - room), Math.min(values.length, index + room + 1)));
    }

    static double[] running(double[] values, int reach) {
        return IntStream.range(0, values.length)
                .mapToDouble(index -> around(values, index, reach))
                .toArray();
    }
}
