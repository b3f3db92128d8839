package dyntomo.linalg;

import dyntomo.base.Numbers;
import dyntomo.base.PerThread;
import java.util.Optional;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * OpenBLAS on tiles that are staged off the heap. Handing it Java arrays would copy each whole array in and out on
 * every call. Staging keeps the matrices on the heap, where the heap's limit counts them and nothing can leak.
 */
final class OpenBlasKernels implements Kernels {
    private static final int DEPTH = 384;

    private final PerThread<Stage[]> stages = new PerThread<>(
            () -> new Stage[] {new Stage(TILE * DEPTH), new Stage(TILE * DEPTH), new Stage(TILE * TILE)});

    private OpenBlasKernels() {
        openblas_nolapack.blas_set_num_threads(1);
    }

    /** The kernels, or nothing where the library is absent or does not load. */
    static Optional<Kernels> loaded() {
        return Loaded.KERNELS;
    }

    @Override
    public void multiply(Product product) {
        Stage[] stage = stages.get();
        boolean single = product.precision() == Precision.SINGLE;
        // Floats are added to the result afterwards, so that it keeps its own digits.
        boolean filled = product.add() && !single;
        if (filled) {
            stage[2].fill(product.result(), Precision.DOUBLE);
        }
        int slabs = Numbers.partsOf(product.depth(), DEPTH);
        for (int slab = 0; slab < slabs; slab++) {
            int from = (int) ((long) product.depth() * slab / slabs);
            int to = (int) ((long) product.depth() * (slab + 1) / slabs);
            Block left = product.left().columns(from, to);
            Block right = product.right().rows(from, to);
            int kept = filled || slab > 0 ? 1 : 0;
            if (product.symmetric() && right.equals(left.transposed())) {
                addSquare(product, left, kept, stage);
            } else {
                addProduct(product, left, right, kept, stage);
            }
        }
        if (single) {
            stage[2].storeFloats(product);
        } else {
            stage[2].copyDoublesTo(product.result());
        }
    }

    private static void addProduct(Product product, Block left, Block right, int kept, Stage[] stage) {
        int leftStride = stage[0].fill(left, product.precision());
        int rightStride = stage[1].fill(right, product.precision());
        if (product.precision() == Precision.SINGLE) {
            openblas_nolapack.cblas_sgemm(
                    openblas_nolapack.CblasRowMajor,
                    layout(left),
                    layout(right),
                    left.rows(),
                    right.columns(),
                    left.columns(),
                    (float) product.factor(),
                    stage[0].floats(),
                    leftStride,
                    stage[1].floats(),
                    rightStride,
                    kept,
                    stage[2].floats(),
                    right.columns());
        } else {
            openblas_nolapack.cblas_dgemm(
                    openblas_nolapack.CblasRowMajor,
                    layout(left),
                    layout(right),
                    left.rows(),
                    right.columns(),
                    left.columns(),
                    product.factor(),
                    stage[0].doubles(),
                    leftStride,
                    stage[1].doubles(),
                    rightStride,
                    kept,
                    stage[2].doubles(),
                    right.columns());
        }
    }

    /** The lower triangle of a block times its own transpose. */
    private static void addSquare(Product product, Block left, int kept, Stage[] stage) {
        int stride = stage[0].fill(left, product.precision());
        if (product.precision() == Precision.SINGLE) {
            openblas_nolapack.cblas_ssyrk(
                    openblas_nolapack.CblasRowMajor,
                    openblas_nolapack.CblasLower,
                    layout(left),
                    left.rows(),
                    left.columns(),
                    (float) product.factor(),
                    stage[0].floats(),
                    stride,
                    kept,
                    stage[2].floats(),
                    left.rows());
        } else {
            openblas_nolapack.cblas_dsyrk(
                    openblas_nolapack.CblasRowMajor,
                    openblas_nolapack.CblasLower,
                    layout(left),
                    left.rows(),
                    left.columns(),
                    product.factor(),
                    stage[0].doubles(),
                    stride,
                    kept,
                    stage[2].doubles(),
                    left.rows());
        }
    }

    private static int layout(Block block) {
        return block.isTransposed() ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans;
    }

    /** Loads the library on first use. */
    private static final class Loaded {
        static final Optional<Kernels> KERNELS = load();

        private static Optional<Kernels> load() {
            try {
                Kernels kernels = new OpenBlasKernels();
                Block one = Block.of(new double[] {1}, 1, 1);
                kernels.multiply(
                        new Product(1, one, one, Block.of(new double[1], 1, 1), false, false, Precision.DOUBLE));
                return Optional.of(kernels);
            } catch (LinkageError | RuntimeException absent) {
                return Optional.empty();
            }
        }
    }
}
