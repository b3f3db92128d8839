package dyntomo.kalman;

import dyntomo.base.Numbers;
import dyntomo.base.Threads;
import dyntomo.linalg.Block;
import dyntomo.linalg.Dense;
import dyntomo.linalg.PivotedCholesky;
import dyntomo.linalg.Vectors;
import dyntomo.projector.Projector;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What a frame's rays tell about the modes, as a few rows T with T' T = (H U)' R^-1 H U. A view sees only a line of
 * frequencies, so far fewer rows than rays are needed.
 */
final class Information {
    /** A combination of rays is dropped when its predicted variance is below this share of its noise. */
    private static final double NEGLIGIBLE = 1e-4;

    private static final int MOST_RAYS_IN_BUNDLE = 320;
    private static final int BUNDLES_AT_ONCE = 64;

    /** Where the filter gets a frame's rows from. They are not changed. */
    @FunctionalInterface
    interface Source {
        /**
         * Returns T for a frame.
         *
         * @param weights R^-1 for each ray, 0 where it is missing
         * @param variances the predicted variance of each mode, which decides what is negligible
         */
        DMatrixRMaj rows(int frame, Projector projector, double[] weights, double[] variances);
    }

    private Information() {}

    static DMatrixRMaj of(Modes modes, Projector projector, double[] weights, double[] variances) {
        double[] deviations = Vectors.map(variances, variance -> Math.sqrt(Math.max(variance, 1e-150)));
        int[] edges = bundleEdges(projector);
        double[] reciprocals = Vectors.map(deviations, deviation -> 1 / deviation);
        DMatrixRMaj rows = new DMatrixRMaj(0, modes.rank());
        for (int done = 0; done < edges.length - 1; done += BUNDLES_AT_ONCE) {
            int first = done;
            List<DMatrixRMaj> parts = balanced(Math.min(BUNDLES_AT_ONCE, edges.length - 1 - done), index -> {
                int[] rays = IntStream.range(edges[first + index], edges[first + index + 1])
                        .filter(ray -> weights[ray] > 0)
                        .toArray();
                DMatrixRMaj part =
                        combined(modes.projected(projector, rays, ray -> Math.sqrt(weights[ray]), deviations));
                CommonOps_DDRM.multCols(part, reciprocals);
                return part;
            });
            parts.add(rows);
            rows = Dense.stacked(parts);
            if (rows.numRows > 2 * modes.rank()) {
                CommonOps_DDRM.multCols(rows, deviations);
                rows = PivotedCholesky.factor(Dense.gram(Block.of(rows)), NEGLIGIBLE);
                CommonOps_DDRM.multCols(rows, reciprocals);
            }
        }
        return rows;
    }

    /** Cuts the rays into runs that lie within one view. */
    static int[] bundleEdges(Projector projector) {
        int bins = projector.rayCount() / projector.viewCount();
        int perView = Numbers.partsOf(bins, MOST_RAYS_IN_BUNDLE);
        return IntStream.rangeClosed(0, projector.viewCount() * perView)
                .map(bundle -> (int) ((long) bundle * bins / perView))
                .toArray();
    }

    /** A thread takes a whole bundle at a time. Those left over would leave most threads idle, so all share in each. */
    private static List<DMatrixRMaj> balanced(int count, IntFunction<DMatrixRMaj> bundle) {
        int threads = Threads.available();
        int shared = 2 * (count % threads) <= Math.min(threads, 4) ? count % threads : 0;
        List<DMatrixRMaj> parts = Threads.map(count - shared, bundle);
        IntStream.range(count - shared, count).mapToObj(bundle).forEachOrdered(parts::add);
        return parts;
    }

    /** Orthonormal combinations of a bundle's rows that keep all but the negligible. */
    private static DMatrixRMaj combined(DMatrixRMaj bundle) {
        return Dense.product(PivotedCholesky.span(Dense.gram(Block.transposeOf(bundle)), NEGLIGIBLE), bundle);
    }
}
