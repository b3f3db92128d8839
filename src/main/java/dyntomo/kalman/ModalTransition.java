package dyntomo.kalman;

import dyntomo.linalg.Block;
import dyntomo.linalg.Cholesky;
import dyntomo.linalg.Dense;
import dyntomo.motion.Motion;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A step whose Q is diagonal in the modes. Motion acts on the covariance as F = U' M U.
 *
 * @param variances the diagonal of Q
 */
record ModalTransition(Modes modes, Motion motion, double[] variances) implements Transition {
    @Override
    public Prediction predict(DMatrixRMaj filtered) {
        if (motion.equals(Motion.NONE)) {
            return new Carried(filtered, filtered, filtered);
        }
        int rank = modes.rank();
        DMatrixRMaj transposed = Dense.ofRows(rank, rank, mode -> modes.coefficients(motion.apply(modes.image(mode))));
        DMatrixRMaj cross = Dense.product(Block.transposeOf(transposed), Block.of(filtered));
        DMatrixRMaj moved = new DMatrixRMaj(rank, rank);
        Dense.addSymmetricProduct(1, Block.of(cross), Block.of(transposed), moved);
        return new Carried(filtered, cross, moved);
    }

    @Override
    public DMatrixRMaj advance(DMatrixRMaj filtered) {
        if (!motion.equals(Motion.NONE)) {
            return predict(filtered).covariance();
        }
        Dense.addToDiagonal(filtered, variances);
        return filtered;
    }

    @Override
    public double[] floor() {
        return variances;
    }

    private final class Carried implements Prediction {
        private final DMatrixRMaj filtered; // C
        private final DMatrixRMaj cross; // F C
        private final DMatrixRMaj moved; // F C F'

        Carried(DMatrixRMaj filtered, DMatrixRMaj cross, DMatrixRMaj moved) {
            this.filtered = filtered;
            this.cross = cross;
            this.moved = moved;
        }

        @Override
        public DMatrixRMaj covariance() {
            return Dense.plusDiagonal(moved, variances);
        }

        @Override
        public int matrices() {
            return motion.equals(Motion.NONE) ? 1 : 3;
        }

        @Override
        public DMatrixRMaj corrections(List<double[]> surprises) {
            // C F' (F C F' + Q)^-1 U' d
            DMatrixRMaj rows = Dense.ofRows(surprises.size(), modes.rank(), i -> modes.coefficients(surprises.get(i)));
            new Cholesky(covariance()).solve(Block.transposeOf(rows));
            return Dense.product(rows, cross);
        }

        @Override
        public Backward backward() {
            // J' = (F C F' + Q)^-1 F C, and Z = C - J F C
            DMatrixRMaj transposedGain = cross.copy();
            new Cholesky(covariance()).solve(Block.of(transposedGain));
            DMatrixRMaj rest = filtered.copy();
            Dense.addSymmetricProduct(-1, Block.transposeOf(transposedGain), Block.of(cross), rest);
            return new Backward(CommonOps_DDRM.transpose(transposedGain, null), rest);
        }
    }
}
