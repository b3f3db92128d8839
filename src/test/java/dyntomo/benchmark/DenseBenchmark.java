package dyntomo.benchmark;

import dyntomo.linalg.Block;
import dyntomo.linalg.Cholesky;
import dyntomo.linalg.Dense;
import dyntomo.linalg.Vectors;
import net.imglib2.parallel.Parallelization;
import org.ejml.data.DMatrixRMaj;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The dense kernels on one thread, with the allocation of their results. */
@State(Scope.Benchmark)
public class DenseBenchmark {
    @Param("1024")
    public int size;

    @Param({"openblas", "java"})
    public String blas;

    private DMatrixRMaj left;
    private DMatrixRMaj right;
    private DMatrixRMaj positive;

    @Setup
    public void prepare() {
        System.setProperty("dyntomo.blas", blas);
        if (Dense.usesOpenBlas() != blas.equals("openblas")) {
            throw new IllegalStateException("The " + blas + " kernels did not load.");
        }
        left = Inputs.matrix(size, 1);
        right = Inputs.matrix(size, 2);
        positive = Dense.plusDiagonal(Dense.gram(Block.of(left)), Vectors.filled(size, 1));
    }

    @Benchmark
    public DMatrixRMaj product() {
        return Parallelization.runSingleThreaded(() -> Dense.product(left, right));
    }

    @Benchmark
    public DMatrixRMaj gram() {
        return Parallelization.runSingleThreaded(() -> Dense.gram(Block.of(left)));
    }

    @Benchmark
    public Cholesky cholesky() {
        return Parallelization.runSingleThreaded(() -> new Cholesky(positive.copy()));
    }
}
