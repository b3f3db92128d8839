package dyntomo.benchmark;

import dyntomo.projector.Projector;
import net.imglib2.parallel.Parallelization;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One frame, projected forward or back on one thread. */
@State(Scope.Benchmark)
public class ProjectorBenchmark {
    @Param({"128", "512"})
    public int size;

    @Param({"5", "120"})
    public int views;

    @Param({"parallel", "fan"})
    public String beam;

    private Projector projector;
    private float[] image;
    private float[] rays;

    @Setup
    public void prepare() {
        projector = Inputs.projector(beam, size, views);
        image = Inputs.image(size, 0);
        rays = projector.project(image);
    }

    @Benchmark
    public void forward() {
        Parallelization.runSingleThreaded(() -> projector.project(image, rays));
    }

    @Benchmark
    public void back() {
        Parallelization.runSingleThreaded(() -> projector.backProject(rays, image));
    }
}
