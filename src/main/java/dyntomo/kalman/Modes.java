package dyntomo.kalman;

import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Projector;
import dyntomo.raster.Blur;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/** Orthonormal images U, each the product of a profile down the rows and a profile across the columns. */
final class Modes {

    /** A profile in each row. */
    private final DMatrixRMaj profiles;

    private final ModeProjector projections;

    private final int size;
    private final int profileCount;
    private final int[] down;
    private final int[] across;

    /** Mode i is the product of the profiles {@code down[i]} and {@code across[i]}. */
    Modes(DMatrixRMaj profiles, int[] down, int[] across) {
        this.profiles = profiles;
        this.down = down;
        this.across = across;
        size = profiles.numCols;
        profileCount = profiles.numRows;
        projections = new ModeProjector(profiles, down, across);
    }

    int rank() {
        return down.length;
    }

    int pixels() {
        return size * size;
    }

    /** Blurs over about the finest detail that these modes can show. */
    float[] blurredOverDetail(float[] image) {
        return new Blur(0.5 * size / Math.sqrt(rank())).apply(image, size);
    }

    /** U' x. */
    double[] coefficients(double[] image) {
        DMatrixRMaj half = Dense.product(Block.of(profiles), Block.of(image, size, size));
        DMatrixRMaj all = Dense.product(Block.of(half), Block.transposeOf(profiles));
        double[] coefficients = new double[rank()];
        Arrays.setAll(coefficients, mode -> all.get(down[mode], across[mode]));
        return coefficients;
    }

    /** Adds U c to an image. */
    void addTo(double[] image, double[] coefficients) {
        DMatrixRMaj all = new DMatrixRMaj(profileCount, profileCount);
        for (int mode = 0; mode < rank(); mode++) {
            all.set(down[mode], across[mode], coefficients[mode]);
        }
        Block half = Block.of(Dense.product(all, profiles));
        Dense.addProduct(1, Block.transposeOf(profiles), half, Block.of(image, size, size));
    }

    /** One column of U. */
    double[] image(int mode) {
        double[] image = new double[pixels()];
        double[] line = Dense.row(profiles, across[mode]);
        double[] scaled = new double[size];
        for (int row = 0; row < size; row++) {
            double height = profiles.get(down[mode], row);
            for (int column = 0; column < size; column++) {
                scaled[column] = height * line[column];
            }
            System.arraycopy(scaled, 0, image, row * size, size);
        }
        return image;
    }

    /** Rows of H U, with a factor on each ray and on each mode. */
    DMatrixRMaj projected(Projector projector, int[] rays, IntToDoubleFunction rayFactors, double[] modeFactors) {
        return projections.of(projector, rays, rayFactors, modeFactors);
    }

    /** U' diag(w) U. */
    DMatrixRMaj weightedGram(double[] weights) {
        DMatrixRMaj pairs = pairProducts();
        DMatrixRMaj half = Dense.product(Block.of(pairs), Block.of(weights, size, size));
        DMatrixRMaj all = Dense.product(Block.of(half), Block.transposeOf(pairs));
        return Dense.ofRows(rank(), rank(), i -> {
            double[] row = new double[rank()];
            Arrays.setAll(row, j -> all.get(pair(down[i], down[j]), pair(across[i], across[j])));
            return row;
        });
    }

    /** The diagonal of U C U', which is each pixel's variance. */
    double[] pixelVariances(DMatrixRMaj covariance) {
        DMatrixRMaj pairs = pairProducts();
        DMatrixRMaj all = new DMatrixRMaj(pairs.numRows, pairs.numRows);
        for (int i = 0; i < rank(); i++) {
            for (int j = 0; j < rank(); j++) {
                all.add(pair(down[i], down[j]), pair(across[i], across[j]), covariance.get(i, j));
            }
        }
        return Dense.product(Block.transposeOf(pairs), Block.of(Dense.product(all, pairs))).data;
    }

    private DMatrixRMaj pairProducts() {
        DMatrixRMaj pairs = new DMatrixRMaj(pair(profileCount, 0), size);
        for (int first = 0; first < profileCount; first++) {
            for (int second = 0; second <= first; second++) {
                double[] product = Vectors.times(Dense.row(profiles, first), Dense.row(profiles, second));
                System.arraycopy(product, 0, pairs.data, pair(first, second) * size, size);
            }
        }
        return pairs;
    }

    private static int pair(int first, int second) {
        int larger = Math.max(first, second);
        return larger * (larger + 1) / 2 + Math.min(first, second);
    }
}
