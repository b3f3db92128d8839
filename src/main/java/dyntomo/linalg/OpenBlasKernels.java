package dyntomo.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Optional;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * OpenBLAS on tiles that are staged off the heap. Handing it Java arrays would copy each whole array in and out on
 * every call. Staging keeps the matrices on the heap, where the heap's limit counts them and nothing can leak.
 */
final class OpenBlasKernels implements Kernels {
    private static final int DEPTH = 256;

    private final ThreadLocal<Stage[]> stages =
            ThreadLocal.withInitial(() -> new Stage[] {new Stage(), new Stage(), new Stage()});

    private OpenBlasKernels() {
        openblas_nolapack.blas_set_num_threads(1);
    }

    /** The kernels, or nothing where the library is absent or does not load. */
    static Optional<Kernels> loaded() {
        return Loaded.KERNELS;
    }

    @Override
    public void multiply(double factor, Block left, Block right, Block result, boolean add) {
        Stage[] stage = stages.get();
        if (add) {
            stage[2].fill(result);
        }
        for (int from = 0; from < left.columns(); from += DEPTH) {
            int to = Math.min(from + DEPTH, left.columns());
            int leftStride = stage[0].fill(left.columns(from, to));
            int rightStride = stage[1].fill(right.rows(from, to));
            openblas_nolapack.cblas_dgemm(
                    openblas_nolapack.CblasRowMajor,
                    layout(left),
                    layout(right),
                    result.rows(),
                    result.columns(),
                    to - from,
                    factor,
                    stage[0].pointer,
                    leftStride,
                    stage[1].pointer,
                    rightStride,
                    add || from > 0 ? 1 : 0,
                    stage[2].pointer,
                    result.columns());
        }
        for (int row = 0; row < result.rows(); row++) {
            stage[2].buffer.get(row * result.columns(), result.data(), result.index(row, 0), result.columns());
        }
    }

    private static int layout(Block block) {
        return block.isTransposed() ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans;
    }

    /** Room for one tile off the heap. */
    private static final class Stage {
        private final DoubleBuffer buffer = ByteBuffer.allocateDirect(Double.BYTES * TILE * DEPTH)
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        private final DoublePointer pointer = new DoublePointer(buffer);

        /** Copies a block in the order that it is stored, and returns its stride here. */
        int fill(Block block) {
            Block stored = block.isTransposed() ? block.transposed() : block;
            for (int row = 0; row < stored.rows(); row++) {
                buffer.put(row * stored.columns(), stored.data(), stored.index(row, 0), stored.columns());
            }
            return stored.columns();
        }
    }

    /** Loads the library on first use. */
    private static final class Loaded {
        static final Optional<Kernels> KERNELS = load();

        private static Optional<Kernels> load() {
            try {
                Kernels kernels = new OpenBlasKernels();
                Block one = Block.of(new double[] {1}, 1, 1);
                kernels.multiply(1, one, one, Block.of(new double[1], 1, 1), false);
                return Optional.of(kernels);
            } catch (LinkageError | RuntimeException absent) {
                return Optional.empty();
            }
        }
    }
}
