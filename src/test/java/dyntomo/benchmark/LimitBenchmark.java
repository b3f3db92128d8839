package dyntomo.benchmark;

import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What one core of this machine can do at best. */
public class LimitBenchmark {
    /** Square matrices that already lie off the heap. */
    @State(Scope.Benchmark)
    public static class Matrices {
        @Param("1024")
        public int size;

        private DoublePointer left;
        private DoublePointer right;
        private DoublePointer result;

        @Setup
        public void prepare() {
            openblas_nolapack.blas_set_num_threads(1);
            left = new DoublePointer(Inputs.matrix(size, 1).data);
            right = new DoublePointer(Inputs.matrix(size, 2).data);
            result = new DoublePointer(new double[size * size]);
        }
    }

    /** Arrays that fit a core's cache, or no cache. */
    @State(Scope.Benchmark)
    public static class Streams {
        @Param({"32768", "67108864"})
        public int length;

        private float[] values;
        private float[] sum;

        @Setup
        public void prepare() {
            values = new float[length];
            sum = new float[length];
            Arrays.fill(values, 1);
        }
    }

    @Benchmark
    public void product(Matrices matrices) {
        int size = matrices.size;
        openblas_nolapack.cblas_dgemm(
                openblas_nolapack.CblasRowMajor,
                openblas_nolapack.CblasNoTrans,
                openblas_nolapack.CblasNoTrans,
                size,
                size,
                size,
                1,
                matrices.left,
                size,
                matrices.right,
                size,
                0,
                matrices.result,
                size);
    }

    @Benchmark
    public void stream(Streams streams) {
        float[] values = streams.values;
        float[] sum = streams.sum;
        for (int i = 0; i < sum.length; i++) {
            sum[i] += values[i];
        }
    }
}
