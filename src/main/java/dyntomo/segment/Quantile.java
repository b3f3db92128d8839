package dyntomo.segment;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Quantiles of very many values in linear time, by counting the leading and then the trailing bits of floats. */
final class Quantile {
    private static final int HALF = 16;
    private static final int DIGITS = 1 << HALF;

    private Quantile() {}

    /** Of the finite values, which are read twice. It is 0 if there are none. */
    static double of(Supplier<DoubleStream> values, double share) {
        long[] leading = new long[DIGITS];
        bits(values).forEach(bits -> leading[bits >>> HALF]++);
        long total = Arrays.stream(leading).sum();
        if (total == 0) {
            return 0;
        }
        long rank = Math.round(share * (total - 1));
        int high = digitAt(leading, rank);
        long[] trailing = new long[DIGITS];
        bits(values).filter(bits -> bits >>> HALF == high).forEach(bits -> trailing[bits & (DIGITS - 1)]++);
        int low = digitAt(trailing, rank - Arrays.stream(leading, 0, high).sum());
        int ordered = (high << HALF) | low;
        return Float.intBitsToFloat(ordered < 0 ? ordered ^ Integer.MIN_VALUE : ~ordered);
    }

    /** The same for a few values, of which there is at least one. */
    static double ofFew(DoubleStream values, double share) {
        double[] sorted = values.sorted().toArray();
        return sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    /** Without a sign, they are in the order of the values. */
    private static IntStream bits(Supplier<DoubleStream> values) {
        return values.get()
                .filter(value -> Math.abs(value) <= Float.MAX_VALUE)
                .mapToInt(value -> Float.floatToIntBits((float) value))
                .map(bits -> bits < 0 ? ~bits : bits ^ Integer.MIN_VALUE);
    }

    private static int digitAt(long[] counts, long rank) {
        int digit = 0;
        for (long passed = counts[0]; passed <= rank; passed += counts[digit]) {
            digit++;
        }
        return digit;
    }
}
