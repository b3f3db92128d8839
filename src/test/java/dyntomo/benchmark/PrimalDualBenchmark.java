package dyntomo.benchmark;

import dyntomo.base.Threads;
import dyntomo.projector.Frame;
import dyntomo.projector.JosephProjector;
import dyntomo.projector.Projector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.variational.Constraints;
import dyntomo.variational.Sequence;
import dyntomo.variational.Weights;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import net.imglib2.parallel.Parallelization;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One step of total variation for one frame, on one thread, with its share of the tests for convergence. */
@State(Scope.Benchmark)
public class PrimalDualBenchmark {
    private static final int FRAMES = 8;
    private static final int STEPS = 30;
    private static final Weights WEIGHTS = new Weights(5, 5, 0);

    @Param({"128", "512"})
    public int size;

    @Param("5")
    public int views;

    private List<Frame> frames;
    private Sequence solver;

    @Setup
    public void measure() {
        Geometry geometry = Inputs.geometry(size, views, FRAMES);
        frames = Threads.map(FRAMES, frame -> {
            Projector projector = new JosephProjector(geometry, frame, new Grid(size, 1));
            return new Frame(projector, projector.project(Inputs.image(size, frame)));
        });
    }

    @Setup(Level.Iteration)
    public void startAgain() {
        solver = Sequence.ofPlanes(size, frames, Constraints.NOT_NEGATIVE);
    }

    @Benchmark
    @OperationsPerInvocation(FRAMES * STEPS)
    public int step() {
        AtomicInteger begun = new AtomicInteger();
        // The heartbeat comes once for each frame's step.
        // No change exceeds this tolerance, so each solve is one round of steps and one test.
        while (begun.get() < FRAMES * STEPS) {
            Parallelization.runSingleThreaded(() -> solver.solve(WEIGHTS, 1e30, begun::incrementAndGet));
        }
        if (begun.get() != FRAMES * STEPS) {
            throw new IllegalStateException("Make STEPS a multiple of the steps between the solver's tests.");
        }
        return begun.get();
    }
}
