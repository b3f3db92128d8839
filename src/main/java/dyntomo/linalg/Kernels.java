package dyntomo.linalg;

/**
 * The one dense kernel: the product of two tiles, on the calling thread. Threads, triangles and factorisations are
 * built on it in {@link Dense} and {@link Cholesky}, so their rounding never depends on the number of threads.
 */
interface Kernels {
    /** The most rows and columns of a result tile. */
    int TILE = 256;

    /**
     * Sets or adds {@code factor * left * right} to a result tile, which is not transposed and overlaps neither.
     * The inner dimension is at least 1.
     */
    void multiply(double factor, Block left, Block right, Block result, boolean add);

    /** OpenBLAS where it loads, unless the system property {@code dyntomo.blas} is {@code java}. */
    static Kernels current() {
        return "java".equals(System.getProperty("dyntomo.blas"))
                ? JavaKernels.INSTANCE
                : OpenBlasKernels.loaded().orElse(JavaKernels.INSTANCE);
    }
}
