package dyntomo.benchmark;

import dyntomo.base.Progress;
import dyntomo.motion.FlowMethod;
import dyntomo.motion.MotionField;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Shape;
import java.util.List;
import net.imglib2.parallel.Parallelization;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The flow of one pair of frames, on one thread. */
@State(Scope.Benchmark)
public class FlowBenchmark {
    @Param("128")
    public int size;

    @Param
    public FlowMethod method;

    private Hyperstack pair;

    @Setup
    public void prepare() {
        List<float[]> frames = List.of(Inputs.image(size, 0), Inputs.image(size, 1));
        pair = Hyperstack.of(new Shape(size, size, 1, 2), frames::get);
    }

    @Benchmark
    public MotionField flow() {
        return Parallelization.runSingleThreaded(() -> MotionField.of(pair, method, Progress.NONE));
    }
}
