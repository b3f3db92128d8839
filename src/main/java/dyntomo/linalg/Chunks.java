package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** Threaded loops over long float arrays. The chunks follow from the length alone, so the rounding does too. */
final class Chunks {
    /** A dozen vectors' chunks fit in a core's cache together. */
    private static final int LENGTH = 4096;

    /** So many chunks are worth a task. */
    private static final int IN_TASK = 8;

    /** Works on the entries from one index up to another, and may add to some sums. */
    @FunctionalInterface
    interface Loop {
        void run(int from, int to, double[] sums);
    }

    private Chunks() {}

    /** Runs a loop over all chunks, and returns its sums. */
    static double[] run(int length, int sumCount, Loop loop) {
        double[] total = new double[sumCount];
        List<double[]> parts = Threads.map(Numbers.partsOf(length, LENGTH * IN_TASK), task -> {
            double[] sums = new double[sumCount];
            int end = Math.min(length, (task + 1) * LENGTH * IN_TASK);
            for (int from = task * LENGTH * IN_TASK; from < end; from += LENGTH) {
                loop.run(from, Math.min(end, from + LENGTH), sums);
            }
            return sums;
        });
        parts.forEach(sums -> Vectors.addScaled(1, sums, total, sumCount));
        return total;
    }

    /** V' x. */
    static double[] dots(List<float[]> vectors, float[] other) {
        return run(other.length, vectors.size(), (from, to, sums) -> {
            double[] shared = widened(other, from, to);
            for (int i = 0; i < sums.length; i++) {
                sums[i] += Vectors.dot(widened(vectors.get(i), from, to), shared);
            }
        });
    }

    static double dot(float[] first, float[] second) {
        return dots(List.of(first), second)[0];
    }

    /** sum += V c. */
    static void add(List<float[]> vectors, double[] factors, float[] sum) {
        run(sum.length, 0, (from, to, none) -> {
            for (int index = 0; index < factors.length; index++) {
                float[] vector = vectors.get(index);
                float factor = (float) factors[index];
                for (int i = from; i < to; i++) {
                    sum[i] += factor * vector[i];
                }
            }
        });
    }

    static float[] scaled(double factor, float[] vector) {
        float[] scaled = new float[vector.length];
        add(List.of(vector), new double[] {factor}, scaled);
        return scaled;
    }

    /** V' diag(w) V. */
    static DMatrixRMaj gram(List<float[]> vectors, float[] weights) {
        int size = vectors.size();
        DMatrixRMaj gram = DMatrixRMaj.wrap(size, size, run(weights.length, size * size, (from, to, sums) -> {
            double[] shared = widened(weights, from, to);
            double[][] rows = new double[size][];
            for (int row = 0; row < size; row++) {
                rows[row] = widened(vectors.get(row), from, to);
                double[] weighted = Vectors.times(rows[row], shared);
                for (int column = 0; column <= row; column++) {
                    sums[row * size + column] += Vectors.dot(weighted, rows[column]);
                }
            }
        }));
        Dense.mirrorLowerTriangle(gram);
        return gram;
    }

    private static double[] widened(float[] values, int from, int to) {
        double[] wide = new double[to - from];
        for (int i = 0; i < wide.length; i++) {
            wide[i] = values[from + i];
        }
        return wide;
    }
}
