package dyntomo.kalman;

import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.linalg.SymmetricEigen;
import dyntomo.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The leading modes of a prior, after J. Hakkarainen, Z. Purisha, A. Solonen and S. Siltanen, "Undersampled dynamic
 * X-ray tomography with dimension reduction Kalman filter" (2018).
 *
 * @param variances S, for a sigma of 1
 * @param changeVariances the diagonal of Q in the modes, for a model noise of 1
 */
record Basis(Modes modes, double[] variances, double[] changeVariances) {
    /** Smaller eigenvalues, as a share of the largest, are rounding error. */
    private static final double SMALLEST_EIGENVALUE = 1e-14;

    /** The length is in pixels. The power law has none. */
    static Basis of(Prior prior, int size, int rank, double length) {
        if (prior == Prior.GAUSSIAN) {
            return squaredExponential(size, rank, length);
        }
        int[][] kept = leading(size, rank, (down, across) -> -(down * down + across * across));
        DMatrixRMaj cosines = Dense.ofRows(profileCount(kept), size, wave -> {
            double height = Math.sqrt((wave == 0 ? 1.0 : 2.0) / size);
            return IntStream.range(0, size)
                    .mapToDouble(i -> height * Math.cos(Math.PI * wave * (i + 0.5) / size))
                    .toArray();
        });
        Modes modes = new Modes(cosines, kept[0], kept[1]);
        if (prior == Prior.POWER_LAW) {
            return new Basis(
                    modes,
                    spectrum(size, kept, 1, shifted -> shifted * Math.sqrt(shifted)),
                    spectrum(size, kept, 1, shifted -> shifted));
        }
        double corner = 3 * Math.pow(size / (Math.PI * length), 2);
        return new Basis(
                modes,
                spectrum(size, kept, corner, shifted -> shifted * shifted * Math.sqrt(shifted)),
                Vectors.filled(rank, 1));
    }

    private static Basis squaredExponential(int size, int rank, double length) {
        SymmetricEigen line = SymmetricEigen.of(Dense.ofRows(
                size,
                size,
                row -> IntStream.range(0, size)
                        .mapToDouble(column -> Math.exp(-Math.pow((row - column) / length, 2) / 2))
                        .toArray()));
        double[] values = Vectors.map(line.values(), value -> Math.max(value, SMALLEST_EIGENVALUE * line.values()[0]));
        int[][] kept = leading(size, rank, (down, across) -> values[(int) down] * values[(int) across]);
        double[] variances = new double[rank];
        Arrays.setAll(variances, mode -> values[kept[0][mode]] * values[kept[1][mode]]);
        DMatrixRMaj profiles =
                Block.of(line.vectors()).rows(0, profileCount(kept)).copy();
        return new Basis(new Modes(profiles, kept[0], kept[1]), variances, Vectors.filled(rank, 1));
    }

    /** The profiles down, and the profiles across, of the strongest modes. Strength falls along both. */
    private static int[][] leading(int size, int rank, DoubleBinaryOperator strength) {
        List<int[]> candidates = new ArrayList<>();
        for (int down = Math.min(size, rank) - 1; down >= 0; down--) {
            for (int across = Math.min(size, rank / (down + 1)) - 1; across >= 0; across--) {
                candidates.add(new int[] {down, across});
            }
        }
        int[] order = Vectors.descending(
                candidates.size(),
                i -> strength.applyAsDouble(candidates.get(i)[0], candidates.get(i)[1]));
        int[][] kept = new int[2][rank];
        for (int mode = 0; mode < rank; mode++) {
            kept[0][mode] = candidates.get(order[mode])[0];
            kept[1][mode] = candidates.get(order[mode])[1];
        }
        return kept;
    }

    private static int profileCount(int[][] kept) {
        return 1 + Arrays.stream(kept).flatMapToInt(Arrays::stream).max().orElse(0);
    }

    /** Variances of 1 / decay(corner + k^2), scaled so that all size^2 modes would give a pixel a variance of 1. */
    private static double[] spectrum(int size, int[][] kept, double corner, DoubleUnaryOperator decay) {
        DoubleBinaryOperator power = (down, across) -> 1 / decay.applyAsDouble(corner + down * down + across * across);
        double total = 0;
        for (int down = 0; down < size; down++) {
            for (int across = 0; across < size; across++) {
                total += power.applyAsDouble(down, across);
            }
        }
        double scale = (double) size * size / total;
        double[] variances = new double[kept[0].length];
        Arrays.setAll(variances, mode -> scale * power.applyAsDouble(kept[0][mode], kept[1][mode]));
        return variances;
    }
}
