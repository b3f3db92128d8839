package dyntomo.prepare;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Medians that leave out what was not measured. */
final class Medians {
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
        double place = share * (count - 1);
        int rank = (int) place;
        select(finite, count, rank);
        if (place == rank) {
            return finite[rank];
        }
        double next = finite[rank + 1];
        for (int i = rank + 2; i < count; i++) {
            next = finite[i] < next ? finite[i] : next;
        }
        return (finite[rank] + next) / 2;
    }

    /** Puts the value of a rank in its place among so many, with none larger before it and none smaller after it. */
    private static void select(double[] values, int count, int rank) {
        int from = 0;
        int to = count;
        while (to - from > 1) {
            // The ends of a view both see air, and would make a poor pivot.
            double first = values[from + (to - from) / 4];
            double last = values[to - 1 - (to - from) / 4];
            double middle = values[(from + to) >>> 1];
            double pivot = Math.max(Math.min(first, middle), Math.min(Math.max(first, middle), last));
            int split = partition(values, from, to, pivot);
            if (split == from) {
                // Nothing is smaller, so the pivot and its equals go first.
                split = partition(values, from, to, Math.nextUp(pivot));
                if (rank < split) {
                    return;
                }
            }
            from = rank < split ? from : split;
            to = rank < split ? split : to;
        }
    }

    /**
     * Moves the values below a limit to the front, and tells where they end. A branch on noisy values would be guessed
     * wrong every other time, so the sign bit of the difference is added instead.
     */
    private static int partition(double[] values, int from, int to, double limit) {
        int split = from;
        for (int i = from; i < to; i++) {
            double value = values[i];
            values[i] = values[split];
            values[split] = value;
            split += (int) (Double.doubleToRawLongBits(value - limit) >>> (Long.SIZE - 1));
        }
        return split;
    }

    /** The standard deviation that values about 0 have if they are Gaussian, whatever a few of them do. */
    static double deviation(double[] values) {
        return deviationAbout(0, values);
    }

    /** The same about their median. */
    static double scatter(double[] values) {
        return deviationAbout(of(values), values);
    }

    private static double deviationAbout(double middle, double[] values) {
        double[] distances = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            distances[i] = Math.abs(values[i] - middle);
        }
        return of(distances) / MEDIAN_OF_UNIT_NOISE;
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
