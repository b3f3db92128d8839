package dyntomo.linalg;

import java.util.Optional;

/**
 * The one dense kernel: the product of two tiles, on the calling thread. Threads, triangles and factorisations are
 * built on it in {@link Dense} and {@link Cholesky}, so their rounding never depends on the number of threads.
 */
interface Kernels {
    /** The most rows and columns of a result tile. */
    int TILE = 512;

    /**
     * Computes a tile, whose result is not transposed and whose depth is at least 1. The result is written last, so it
     * may be one of the factors. Of a symmetric result, the upper triangle may be left with anything in it.
     */
    void multiply(Product product);

    /** OpenBLAS where it loads, unless the system property {@code dyntomo.blas} is {@code java}. */
    static Kernels current() {
        Optional<Kernels> openBlas =
                "java".equals(System.getProperty("dyntomo.blas")) ? Optional.empty() : OpenBlasKernels.loaded();
        return openBlas.isPresent() ? openBlas.get() : JavaKernels.INSTANCE;
    }
}
