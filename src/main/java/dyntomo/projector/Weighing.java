package dyntomo.projector;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.Shape;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * What each ray is worth beside one that meets nothing. After the logarithm, a ray's variance is one over its counts
 * (K. Sauer and C. Bouman, "A local update strategy for iterative reconstruction from projections", 1993).
 *
 * @param variances of each ray, laid out as the scan
 * @param least the variance of a ray that meets nothing
 */
public record Weighing(Hyperstack variances, double least) {
    /**
     * Any ray differs from its model by about this much, however many counts it has. With less, the rays that graze an
     * edge, which pixels fit worst, would outweigh the rest.
     */
    private static final double MODEL_ERROR = 0.04;

    /** Line integrals above this would be the logarithms of less than a count. */
    private static final double DEEPEST = 25;

    public static Weighing ofCounts(Hyperstack integrals, double openBeam) {
        double floor = MODEL_ERROR * MODEL_ERROR;
        return new Weighing(
                Hyperstack.of(integrals.shape(), index -> {
                    float[] plane = integrals.plane(index).clone();
                    for (int ray = 0; ray < plane.length; ray++) {
                        plane[ray] = (float) (floor + StrictMath.exp(Numbers.clamp(plane[ray], 0, DEEPEST)) / openBeam);
                    }
                    return plane;
                }),
                floor + 1 / openBeam);
    }

    /** The weights of a plane's first so many rays. */
    float[] weights(int plane, int rays) {
        float[] weights = Arrays.copyOf(variances.plane(plane), rays);

        for (int ray = 0; ray < rays; ray++) {
            weights[ray] = Float.isFinite(weights[ray]) ? (float) (least / weights[ray]) : 1;
        }
        return weights;
    }

    Weighing rearranged(UnaryOperator<Hyperstack> change) {
        return new Weighing(change.apply(variances), least);
    }

    /** Every row gets the mean variance of all rows that measured the ray. */
    Weighing sharedByRows() {
        Shape shape = variances.shape();
        if (shape.rows() == 1) {
            return this;
        }
        Movie means = Movie.ofAnySize(new Shape(shape.width(), shape.height(), 1, shape.steps()));
        Threads.forEach(shape.steps(), step -> {
            float[] sums = new float[shape.planeSize()];
            int[] counts = new int[sums.length];
            for (int row = 0; row < shape.rows(); row++) {
                float[] plane = variances.plane(shape.plane(row, step));
                for (int ray = 0; ray < sums.length; ray++) {
                    sums[ray] += Float.isFinite(plane[ray]) ? plane[ray] : 0;
                    counts[ray] += Float.isFinite(plane[ray]) ? 1 : 0;
                }
            }
            for (int ray = 0; ray < sums.length; ray++) {
                sums[ray] /= counts[ray];
            }
            means.setPlane(step, sums);
        });
        return new Weighing(Hyperstack.of(shape, index -> means.plane(index / shape.rows())), least);
    }
}
