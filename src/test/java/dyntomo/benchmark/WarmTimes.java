package dyntomo.benchmark;

import dyntomo.analytic.Filter;
import dyntomo.analytic.FilteredBackProjection;
import dyntomo.base.Progress;
import dyntomo.base.Report;
import dyntomo.base.Values;
import dyntomo.io.Images;
import dyntomo.io.PictureFile;
import dyntomo.motion.FlowMethod;
import dyntomo.motion.FlowTrial;
import dyntomo.motion.MotionField;
import dyntomo.projector.Projector;
import dyntomo.projector.Window;
import dyntomo.scan.Angles;
import dyntomo.scan.Detector;
import dyntomo.scan.Geometry;
import dyntomo.scan.Grid;
import dyntomo.scan.Hyperstack;
import dyntomo.scan.Movie;
import dyntomo.scan.ParallelBeam;
import dyntomo.scan.Scan;
import dyntomo.scan.Shape;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import net.imglib2.parallel.Parallelization;

/**
 * Times jobs on one thread by the rule that {@code benchmarks/timing.py} applies to the peers, and prints the seconds
 * of each. The arguments are a job and its cases:
 *
 * <ul>
 *   <li>{@code projector BEAM SIZE...} projects 120 views of a parallel or fan beam forward and back;
 *   <li>{@code fbp SIZE FILE...} reconstructs sinograms whose views spread evenly over half a turn;
 *   <li>{@code motion METHOD FILE...} follows pairs of frames.
 * </ul>
 *
 * <p>A file's result is written beside it as raw floats, with {@code .result} after its name.
 */
public final class WarmTimes {
    private static final double WARM_SECONDS = 1;
    private static final double TIMED_SECONDS = 0.5;

    /** The first case of a process also waits for the JIT. */
    private static double compilingSeconds = 2;

    private WarmTimes() {}

    public static void main(String[] arguments) throws IOException {
        String job = arguments[0];
        for (String item : List.of(arguments).subList(2, arguments.length)) {
            if (job.equals("projector")) {
                System.out.println(seconds(projection(arguments[1], Integer.parseInt(item))));
            } else {
                Hyperstack input = Movie.copyOf(
                        Images.planes(PictureFile.open(Path.of(item)).image()));
                Supplier<List<Hyperstack>> work = job.equals("fbp")
                        ? backProjection(input, Integer.parseInt(arguments[1]))
                        : motion(input, arguments[1]);
                AtomicReference<List<Hyperstack>> result = new AtomicReference<>();
                System.out.println(seconds(() -> result.set(work.get())));
                write(result.get(), Path.of(item + ".result"));
            }
        }
    }

    private static Runnable projection(String beam, int size) {
        Projector projector = Inputs.projector(beam, size, 120);
        float[] image = Inputs.image(size, 0);
        return () -> projector.backProject(projector.project(image));
    }

    private static Supplier<List<Hyperstack>> backProjection(Hyperstack sinograms, int size) {
        Shape shape = sinograms.shape();
        Geometry geometry = new Geometry(
                new ParallelBeam(), new Detector(shape.width(), 1), Angles.turning(shape.height(), 1, 180, 0));
        return () -> List.of(new FilteredBackProjection(new Scan(sinograms, geometry), new Grid(size, 1), Filter.RAMP)
                .reconstruct(new Window(1), Progress.NONE));
    }

    private static Supplier<List<Hyperstack>> motion(Hyperstack series, String name) {
        return () -> {
            FlowMethod method = name.equals("auto")
                    ? FlowTrial.winner(series, new Report(), Progress.NONE)
                    : Values.choice("method", name, List.of(FlowMethod.values()));
            MotionField field = MotionField.of(series, method, Progress.NONE);
            return List.of(field.right(), field.down());
        };
    }

    /** The median time after warming up. */
    private static double seconds(Runnable work) {
        repeated(work, compilingSeconds + WARM_SECONDS);
        compilingSeconds = 0;
        List<Double> times = repeated(work, TIMED_SECONDS);
        Collections.sort(times);
        return times.get(times.size() / 2);
    }

    private static List<Double> repeated(Runnable work, double seconds) {
        List<Double> times = new ArrayList<>();
        for (double spent = 0; spent < seconds; spent += times.get(times.size() - 1)) {
            long began = System.nanoTime();
            Parallelization.runSingleThreaded(work);
            times.add((System.nanoTime() - began) / 1e9);
        }
        return times;
    }

    private static void write(List<Hyperstack> results, Path file) throws IOException {
        try (OutputStream stream = Files.newOutputStream(file)) {
            for (Hyperstack result : results) {
                for (int plane = 0; plane < result.shape().planes(); plane++) {
                    ByteBuffer bytes =
                            ByteBuffer.allocate(Float.BYTES * result.shape().planeSize());
                    bytes.asFloatBuffer().put(result.plane(plane));
                    stream.write(bytes.array());
                }
            }
        }
    }
}
