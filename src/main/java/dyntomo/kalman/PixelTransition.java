package dyntomo.kalman;

import dyntomo.base.Threads;
import dyntomo.linalg.Block;
import dyntomo.linalg.Cholesky;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import dyntomo.motion.Motion;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A step whose Q is diagonal in the pixels. M U is met one mode at a time, and never stored.
 *
 * @param precisions the diagonal of Q^-1
 */
record PixelTransition(Modes modes, Motion motion, double[] precisions) implements Transition {
    @Override
    public Prediction predict(DMatrixRMaj filtered) {
        DMatrixRMaj still = modes.weightedGram(precisions); // A = U' Q^-1 U
        DMatrixRMaj cross = Dense.copy(still); // B = (M U)' Q^-1 U
        DMatrixRMaj moved = Dense.copy(still); // D = (M U)' Q^-1 M U
        int rank = modes.rank();
        if (!motion.equals(Motion.NONE)) {
            Threads.forEach(rank, mode -> {
                double[] weighted = Vectors.times(motion.apply(modes.image(mode)), precisions);
                System.arraycopy(modes.coefficients(weighted), 0, cross.data, mode * rank, rank);
                System.arraycopy(
                        modes.coefficients(motion.applyTransposed(weighted)), 0, moved.data, mode * rank, rank);
            });
        }
        // Z^-1 = C^-1 + D, and the predicted precision is A - B' Z B.
        CommonOps_DDRM.addEquals(moved, Cholesky.inverseOf(filtered));
        Cholesky joint = new Cholesky(moved);
        DMatrixRMaj whitened = Dense.copy(cross);
        joint.whiten(Block.of(whitened));
        Dense.addSymmetricProduct(-1, Block.transposeOf(whitened), Block.of(whitened), still);
        return new Prediction() {
            @Override
            public DMatrixRMaj covariance() {
                return Cholesky.inverseOf(still);
            }

            @Override
            public int matrices() {
                return 3;
            }

            @Override
            public DMatrixRMaj corrections(List<double[]> surprises) {
                // Z (M U)' Q^-1 d
                DMatrixRMaj rows = Dense.ofRows(
                        surprises.size(),
                        rank,
                        i -> modes.coefficients(motion.applyTransposed(Vectors.times(surprises.get(i), precisions))));
                joint.solve(Block.transposeOf(rows));
                return rows;
            }

            @Override
            public Backward backward() {
                DMatrixRMaj rest = joint.inverse();
                return new Backward(Dense.product(rest, cross), rest);
            }
        };
    }
}
