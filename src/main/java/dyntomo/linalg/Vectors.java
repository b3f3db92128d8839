package dyntomo.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Loops over plain arrays. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] first, double[] second) {
        return dot(first, 0, second, 0, first.length);
    }

    /** The inner product of two runs of numbers. Four sums let the additions overlap. */
    public static double dot(double[] first, int firstStart, double[] second, int secondStart, int length) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            sum0 += first[firstStart + i] * second[secondStart + i];
            sum1 += first[firstStart + i + 1] * second[secondStart + i + 1];
            sum2 += first[firstStart + i + 2] * second[secondStart + i + 2];
            sum3 += first[firstStart + i + 3] * second[secondStart + i + 3];
        }
        for (; i < length; i++) {
            sum0 += first[firstStart + i] * second[secondStart + i];
        }
        return (sum0 + sum1) + (sum2 + sum3);
    }

    /** Adds a multiple of the first entries of one array to another. */
    public static void addScaled(double factor, double[] values, double[] sum, int length) {
        for (int i = 0; i < length; i++) {
            sum[i] += factor * values[i];
        }
    }

    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    public static double[] scaled(double factor, double[] values) {
        double[] scaled = new double[values.length];
        addScaled(factor, values, scaled, values.length);
        return scaled;
    }

    /** The product, entry by entry. */
    public static double[] times(double[] first, double[] second) {
        double[] product = new double[first.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = first[i] * second[i];
        }
        return product;
    }

    public static double[] minus(double[] first, double[] second) {
        double[] difference = first.clone();
        addScaled(-1, second, difference, difference.length);
        return difference;
    }

    public static double[] map(double[] values, DoubleUnaryOperator function) {
        double[] results = new double[values.length];
        Arrays.setAll(results, i -> function.applyAsDouble(values[i]));
        return results;
    }

    public static int indexOfLargest(double[] values) {
        int largest = 0;
        for (int i = 1; i < values.length; i++) {
            if (values[i] > values[largest]) {
                largest = i;
            }
        }
        return largest;
    }

    /** The indices below a count, ordered by falling value. Ties keep their order. */
    public static int[] descending(int count, IntToDoubleFunction value) {
        double[] negated = new double[count];
        Arrays.setAll(negated, i -> -value.applyAsDouble(i));
        return IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> negated[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public static float[] toFloats(double[] values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
    }

    public static double[] toDoubles(float[] values) {
        double[] doubles = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            doubles[i] = values[i];
        }
        return doubles;
    }
}
